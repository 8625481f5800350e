import { boxFd } from './box/fd/descriptor.js';
import { byDimension } from './by-dimension.js';
import { osc } from './box/osc/descriptor.js';
import type { Engine } from './engine.js';
import { bspline, monomial } from './line/collocation/descriptor.js';
import { FLUX_ENGINES } from './line/flux/descriptors.js';
import { hermite } from './line/hermite/descriptor.js';
import { ode } from './ode/descriptor.js';
import { cdg } from './plane/cdg/descriptor.js';
import { dg } from './plane/dg/index.js';
import { fittedDg } from './plane/fitted/descriptor.js';
import { miscible } from './plane/miscible/descriptor.js';

const FD_SUMMARY = 'Conservative differences of order 2: on moving points along a line, and on a grid in a box';
const withBoxes = (engine: Engine): Engine =>
  engine.name === boxFd.name ? byDimension(engine, boxFd, FD_SUMMARY) : engine;

/** An iterative solver asks for the grid, if that takes the problem. */
const unlessSolverIsIterative = (engine: Engine): Engine => ({
  ...engine,
  volunteers: (problem) =>
    ((problem.steering.solver?.name ?? 'direct') === 'direct' || boxFd.objection(problem) !== undefined) &&
    (engine.volunteers?.(problem) ?? true),
});

/** With no `method` line, a problem gets the first of these that has no objection and volunteers. */
export const ENGINES: readonly Engine[] = [
  bspline,
  osc,
  unlessSolverIsIterative(miscible),
  unlessSolverIsIterative(dg),
  ...FLUX_ENGINES.map(withBoxes),
  hermite,
  monomial,
  fittedDg,
  cdg,
  ode,
];
