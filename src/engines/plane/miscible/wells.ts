/** The wells as polynomials of the pressure's degree, so that the flow and the transport see the very same ones. */
import { modeCount } from '../../../numerics/basis/modal.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { offsetsOf, projection } from '../../../numerics/forest/transfer.js';
import { compile, type Kernel } from '../../../symbolic/index.js';
import { holdsTime, X, Y } from '../core/form.js';
import { modesOn, noticing } from '../core/sampling.js';
import { sumOf } from '../core/sum.js';
import type { Miscible } from './pattern.js';

/** The share of a well's size to which its integral is found, if it stays and if it changes with time. */
const ACCURACY = { lasting: 1e-6, changing: 1e-4 };

export const timesIn = ({ darcy: { problem } }: Miscible): number[] => {
  const { from = 0, to = 0 } = problem.time ?? {};
  return Array.from({ length: 8 }, (_, k) => from + ((k + 0.01) / 7.2) * (to - from));
};

export class Wells {
  /** For each well, its modes cell by cell. */
  readonly modes: Float64Array[];
  private readonly formulas: readonly { readonly kernel: Kernel; readonly changes: boolean }[];
  /** A mesh on which no narrow well is overlooked, and the way from it to the given one. */
  private readonly fine: Mesh;
  private readonly coarsen: (values: Float64Array, components: number) => Float64Array;
  private time: number | undefined;

  constructor(
    miscible: Miscible,
    mesh: Mesh,
    private readonly degree: number,
  ) {
    const { wells, darcy } = miscible;
    const { parameters } = darcy.problem;
    this.formulas = wells.map((well) => ({ kernel: compile([X, Y], [well], parameters), changes: holdsTime(well) }));
    this.fine = noticing(mesh, wells, parameters, timesIn(miscible));
    const [from, to] = [this.fine, mesh].map(({ tiling, degrees }) => {
      const own = degrees.map(() => degree);
      return { tiling, degrees: own, offsets: offsetsOf(tiling.corners, own) };
    });
    this.coarsen = this.fine === mesh ? (values) => values : projection(from, to);
    this.modes = wells.map(() => new Float64Array(0));
  }

  /** Whether `modes` changed. */
  moveTo(t: number): boolean {
    const first = this.time === undefined;
    if (!first && (t === this.time || !this.formulas.some(({ changes }) => changes))) return false;
    this.time = t;
    const { tiling, areas } = this.fine;
    const [area, n] = [sumOf(areas), modeCount(tiling.corners, this.degree)];
    this.formulas.forEach(({ kernel, changes }, k) => {
      if (!first && !changes) return;
      const values = new Float64Array(n * areas.length);
      const project = (accuracy: number): void =>
        areas.forEach((own, cell) =>
          values.set(modesOn({ kernel, t, accuracy }, tiling, cell, this.degree, own / area), n * cell),
        );
      project(Infinity);
      const size = Math.sqrt(sumOf(areas.map((own, cell) => own * values[n * cell] ** 2)) / area);
      project(ACCURACY[changes ? 'changing' : 'lasting'] * size);
      this.modes[k] = this.coarsen(values, 1);
    });
    return true;
  }
}
