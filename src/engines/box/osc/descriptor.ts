import { error, LIMITS, type Diagnostic } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { defineEngine } from '../../engine.js';
import { integer, toggle, type ValuesOf } from '../../options.js';
import { countFaces, helmholtzOf } from './helmholtz.js';

/** The modes cost the cube of the cells in y. */
export const MOST_CELLS_IN_Y = 512;

const OPTIONS = {
  degree: integer({ min: 3, max: 3, default: 3, help: 'Cubics are the only degree' }),
  adapt: toggle({ default: true, help: 'Halve the mesh until the tolerance is met' }),
  maxdofs: integer({ min: 8, max: LIMITS.meshUnknowns, default: undefined, help: 'Cap on the unknowns: 600000' }),
};

export type OscOptions = ValuesOf<typeof OPTIONS>;

function tooFine({ steering: { mesh, meshSize, method }, space }: Problem, { maxdofs }: OscOptions): Diagnostic[] {
  if (meshSize) return [error(meshSize.place, 'osc takes a number of cells for each variable, as in "mesh 16, 16".')];
  const [inX, inY] = [0, 1].map((axis) => (mesh.at(axis)?.points.length ?? 17) - 1);
  const [cap, place] = [maxdofs ?? LIMITS.meshUnknowns, (mesh.at(1) ?? mesh.at(0) ?? method ?? space[0]).place];
  if (inY > MOST_CELLS_IN_Y)
    return [
      error(place, `The limit for osc is ${MOST_CELLS_IN_Y} cells in ${space[1].name}. Use fewer, or method fd.`),
    ];
  return 8 * inX * inY > cap
    ? [error(place, `The first mesh has ${8 * inX * inY} unknowns, past the limit of ${cap}. Use fewer cells.`)]
    : [];
}

export const osc = defineEngine({
  name: 'osc',
  title: 'Orthogonal spline collocation',
  summary: 'Bicubic collocation by matrix decomposition, for Helmholtz problems with interfaces',
  source:
    'S. K. Bhal, A. K. Nandi and A. Rababah, A higher-order orthogonal collocation technique for discontinuous two-dimensional problems with Neumann boundary conditions',
  options: OPTIONS,
  objection(problem) {
    const helmholtz = helmholtzOf(problem);
    return typeof helmholtz === 'string' ? helmholtz : undefined;
  },
  inspect: (problem, options) => [...countFaces(problem), ...tooFine(problem, options)],
  volunteers: ({ interfaces }) => interfaces.length > 0,
  reason: () => 'it is a Helmholtz problem with jumps across straight interfaces',
  fixedBy: ({ adapt }) => (adapt ? undefined : 'adapt=off'),
  habits: () => ({ checksItself: true }),
  load: () => import('./solve.js'),
});
