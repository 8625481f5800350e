/** What a steady solution shows about its problem: incompatible data, resonance, and a mesh too coarse for convection. */
import type { GridField } from '../../../field/field.js';
import { gridNorm } from '../../../field/grid.js';
import { warning, type Diagnostic } from '../../../language/index.js';
import type { GridMatrix } from '../../../numerics/iterative/grid-matrix.js';
import { ZERO } from '../../../symbolic/index.js';
import { figure, SolverFailure } from '../../task.js';
import { meanOf } from './floating.js';
import { coefficient, type BoxModel } from './model.js';
import type { GridSystem } from './system.js';

/** The mean by which an unknown's equations are missed, the mean size of their data, and the size of the domain. */
export interface Imbalance {
  readonly defect: number;
  readonly scale: number;
  readonly volume: number;
}

/** For each floating unknown, at the solution y. */
export function imbalancesOf({ floating }: BoxModel, system: GridSystem, y: Float64Array, t = 0): Imbalance[] {
  if (floating.length === 0) return [];
  const { volumes, lattice, meanVolume } = system.layout;
  const { components } = lattice;
  const [rest, left] = [new Float64Array(y.length), new Float64Array(y.length)];
  const volume = meanVolume * volumes.reduce((a, b) => a + b);
  return floating.map((c) => {
    system.residual(t, y, rest, left);
    const defect = meanOf(left, volumes, c, components);
    system.residual(
      t,
      y.map((value, i) => (i % components === c ? 0 : value)),
      rest,
      left,
    );
    return { defect, scale: meanOf(left.map(Math.abs), volumes, c, components), volume };
  });
}

/** Compatible data miss by O(h²). Throws if the defect stays as the mesh changes. `byGrid` begins with the answer's. */
export function requireBalance({ problem, floating }: BoxModel, byGrid: readonly (readonly Imbalance[])[]): void {
  floating.forEach((c, f) => {
    const { defect, scale, volume } = byGrid[0][f];
    const stays = byGrid
      .slice(1)
      .every((own, i) => Math.abs(own[f].defect - defect) < (i === 0 ? 0.3 : 1.5) * Math.abs(defect));
    if (!stays || !(Math.abs(defect) > 1e-7 * scale)) return;
    const { name } = problem.unknowns[c];
    const message = `There is no solution, because the data are incompatible: only derivatives of ${name} are given, and its sources do not balance the flux through the boundary. The net source is ${figure(Math.abs(defect) * volume, 3)} in size. Balance them, or give ${name} a value on part of the boundary.`;
    throw new SolverFailure(message, problem.equations[c].place, 'problem');
  });
}

export const floatingWarnings = ({ problem, floating }: BoxModel): Diagnostic[] =>
  floating.map((c) =>
    warning(
      problem.equations[c].place,
      `Only derivatives fix ${problem.unknowns[c].name}, so it is unique only up to a constant. The solution with mean zero is shown.`,
    ),
  );

/** At a resonance the grid's eigenvalue is off by O(h²), so the solution grows fourfold with each halving. */
export function looksResonant(field: GridField, companions: readonly GridField[], component: number): boolean {
  const sizes = [field, ...companions].map((own) => gridNorm(own, component));
  return sizes.length === 3 && [0, 1].every((i) => Math.abs(sizes[i] / sizes[i + 1] - 4) < 0.4);
}

export const RESONANCE =
  'The problem is at a resonance, or very near one: the solution grows fourfold each time the mesh is halved, so there is none to converge to. Change the coefficient of the undifferentiated term, or the size of the domain.';

/** Why a component's rows are not diagonally dominant, if they are not. Convection turns the sign of an entry `steps` away. */
function weakness(
  { size, rowStarts, columns, values, diagonal, lattice }: GridMatrix,
  component: number,
  steps: readonly number[],
): 'convection' | 'other' | undefined {
  const { components } = lattice;
  let weak = false;
  for (let row = component; row < size; row += components) {
    const own = values[diagonal[row]];
    let all = 0;
    for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++)
      if (components === 1 || columns[entry] % components === component) all += Math.abs(values[entry]);
    if (Math.abs(own) * (2 + 1e-10) >= all) continue;
    weak = true;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
      if (values[entry] * own > 0 && steps.includes(Math.abs(columns[entry] - row))) return 'convection';
  }
  return weak ? 'other' : undefined;
}

/** Of the latest matrix. Only an iterative solver that the text asks for minds other causes than convection. */
export function dominanceWarnings(
  { problem, axes, upwind }: BoxModel,
  system: GridSystem,
  fixed: boolean,
): Diagnostic[] {
  const iterative = system.choice.name === 'sip' || system.choice.name === 'multigrid';
  const { matrix } = system.assembly;

  const { components, rowLength, counts } = matrix.lattice;
  const steps = [1, rowLength, rowLength * counts[1]].map((step) => step * components);
  return problem.unknowns.flatMap(({ name }, c) => {
    const convects = !upwind && axes.some((axis) => coefficient(problem, c, axis) !== ZERO);
    if (!iterative && !(convects && fixed)) return [];
    const cause = weakness(matrix, c, convects ? steps : []);
    const { place } = problem.equations[c];
    const start = `The difference equations of ${name} are not diagonally dominant`;
    if (cause === 'convection')
      return [
        warning(
          place,
          `${start}: convection outweighs diffusion within a cell, so the solution may wiggle. Use convection=upwind, or a finer mesh.`,
        ),
      ];
    return cause && iterative
      ? [
          warning(
            place,
            `${start}, so ${system.choice.name} is not certain to converge on them. "solver direct" does not need that.`,
          ),
        ]
      : [];
  });
}
