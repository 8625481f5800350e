/** Halves the elements whose top modes are large, and joins those that no longer need to be apart. */
import { valueAt } from '../../../../field/line.js';
import { collapsedAt } from '../../../../numerics/mesh/line.js';
import type { State } from '../../../../numerics/time/system.js';
import type { Attempt, MeshControl, Remesh } from '../../../time/scheme.js';
import { tailSquare } from '../estimates.js';
import { capReached, collapsed, unresolvedFront, worstOf } from '../faults.js';
import { carryByInterpolation, type Adaptation } from '../pass.js';
import { FluxScheme, type Assessment } from '../scheme.js';

export interface Limits {
  readonly cells: number;
  readonly dofs: number;
  /** The least width of an element in which a wave is the cause of the error. */
  readonly finest: number;
  /** Break points that are never given up. */
  readonly kept: ReadonlySet<number>;
}

interface Manner {
  /** The estimate, as a share of the demand, above which the mesh is refined. */
  readonly threshold: number;
  /** The new width holds for this many of its own lengths to each side, and then grows with this slope. */
  readonly reach: number;
  readonly slope: number;
  /** Elements are joined when a mesh of such would have this share of the threshold. */
  readonly spare: number;
}

/** Tuned. A wave keeps every error that it picks up, and soon meets the next element, so it gets more room. */
const DIFFUSION: Manner = { threshold: 0.4, reach: 0, slope: 1, spare: 0.1 };
const WAVE: Manner = { threshold: 0.15, reach: 6, slope: 0.3, spare: 0.01 };
/** Elements whose error is at least this share of the largest are halved together. */
const MARKED = 0.3;
const JOIN_EVERY = 16;

export class Refinement implements MeshControl<FluxScheme>, Adaptation {
  readonly carry = carryByInterpolation;
  private steps = 0;
  private readonly manner: Manner;

  constructor(
    private readonly limits: Limits,
    waves: boolean,
  ) {
    this.manner = waves ? WAVE : DIFFUSION;
  }

  review(scheme: FluxScheme, { t, y }: State, { retries }: Attempt): Remesh<FluxScheme> | undefined {
    const found = scheme.assess(y);
    const finer = this.refined(scheme, found, t);
    if (finer) return { scheme: new FluxScheme(scheme.setting, finer), restart: 'warm' };
    const coarser = retries === 0 && ++this.steps % JOIN_EVERY === 0 ? this.joined(scheme, found) : undefined;
    return coarser && { scheme: new FluxScheme(scheme.setting, coarser), restart: 'next' };
  }

  improved(scheme: FluxScheme, { y }: State): Float64Array | undefined {
    return this.refined(scheme, scheme.assess(y), undefined);
  }

  /** Undefined if the mesh will do. At a limit it does so for as long as the demand itself is met. */
  refined(scheme: FluxScheme, found: Assessment, t: number | undefined): Float64Array | undefined {
    const { limits, manner } = this;
    if (!(found.estimate > manner.threshold)) return undefined;
    const { grid } = scheme;
    const { form } = scheme.setting.equations;
    const worst = worstOf(found);
    const travels = form.waves.includes(worst.c);
    const { reach, slope } = travels ? WAVE : DIFFUSION;
    const marked = [...found.indicators.keys()].filter(
      (cell) =>
        found.indicators[cell] >= MARKED * found.indicators[worst.cell] &&
        (!travels || grid.width(cell) > 2 * limits.finest),
    );
    const wanted = (from: number, to: number): number =>
      marked.reduce((least, cell) => {
        const [width, gap] = [grid.width(cell) / 2, Math.max(from - grid.breaks[cell + 1], grid.breaks[cell] - to)];
        const around = grid.layout.periodic ? grid.length - gap - (to - from) - 2 * width : gap;
        const distance = Math.min(gap, around);
        return Math.min(
          least,
          distance < 0 ? width : Math.max(width + slope * (distance - reach * width), reach > 0 ? width : 2 * width),
        );
      }, Infinity);
    const pieces = (from: number, to: number): number[] =>
      to - from > 1.4 * wanted(from, to) ? [...pieces(from, (from + to) / 2), ...pieces((from + to) / 2, to)] : [to];
    const breaks = Float64Array.from([
      grid.breaks[0],
      ...Array.from(found.indicators, (_, cell) => pieces(grid.breaks[cell], grid.breaks[cell + 1])).flat(),
    ]);

    const [stuck, merged] = [!marked.includes(worst.cell), collapsedAt(breaks)];
    if (!stuck && merged === undefined && breaks.length - 1 <= limits.cells) return breaks;
    if (found.estimate < 1) return undefined;
    if (stuck) throw unresolvedFront(form, worst.c, worst.x, t ?? 0);
    throw merged === undefined
      ? capReached(scheme, found, t, limits.dofs, 'raise the degree')
      : collapsed(form, merged);
  }

  /** A mesh with some neighbours joined, if that saves a fifth of the elements. */
  private joined({ grid }: FluxScheme, { field, weights, indicators }: Assessment): Float64Array | undefined {
    const { breaks, cells, degree } = grid;
    const { nodes, toLegendre } = grid.layout.basis;
    const allowed = (this.manner.spare * this.manner.threshold) / Math.sqrt(cells);
    const errorOfPair = (cell: number): number => {
      if (degree < 3) return 2 ** (degree + 1) * Math.hypot(indicators[cell], indicators[cell + 1]);
      const width = breaks[cell + 2] - breaks[cell];
      const squares = weights.map((weight, c) => {
        const values = nodes.map((s) =>
          valueAt(field, c, Math.min(breaks[cell] + s * width, grid.position(cell + 1, degree))),
        );
        const modes = nodes.map((_, j) =>
          j < degree - 1 ? 0 : values.reduce((sum, value, k) => sum + toLegendre[j * (degree + 1) + k] * value, 0),
        );
        return weight * weight * tailSquare(modes, 0, degree, width);
      });
      return Math.sqrt(squares.reduce((sum, square) => sum + square));
    };
    const candidate = (cell: number): boolean =>
      cell + 1 < cells &&
      !this.limits.kept.has(breaks[cell + 1]) &&
      Math.max(indicators[cell], indicators[cell + 1]) < allowed &&
      Math.abs(Math.log2(grid.width(cell) / grid.width(cell + 1))) < 1.7;
    if (indicators.filter((_, cell) => candidate(cell)).length < 0.2 * cells) return undefined;
    const points = [breaks[0]];
    for (let cell = 0; cell < cells; cell++) {
      if (candidate(cell) && errorOfPair(cell) < allowed) cell++;
      points.push(breaks[cell + 1]);
    }
    return points.length - 1 <= 0.8 * cells ? Float64Array.from(points) : undefined;
  }
}
