import { error, type Diagnostic } from '../../../../language/index.js';
import type { Problem } from '../../../../problem/problem.js';
import { contains, isNonlocal, TIME } from '../../../../symbolic/index.js';
import { defineEngine } from '../../../engine.js';
import { integer, oneOf, real, toggle, type Option, type ValuesOf } from '../../../options.js';
import { figure } from '../../../task.js';
import { spaceOrderIn } from '../../model.js';
import { fluxObjection, gridHabits, inspectFlux, keepsSigns, kindOfProblem, MESH_OPTIONS, placeOf } from '../checks.js';

const numbers = (help: string): Option<readonly number[] | undefined> => ({
  help,
  words: [],
  takes: 'a number, or a list such as [0.3, 0.5]',
  default: undefined,
  read: (value) => (value.kind === 'list' ? value.values : value.value === undefined ? undefined : [value.value]),
});

const definition: Option<string | undefined> = {
  help: 'The definition that the moving points share out equally: the square root of |u_xx|',
  words: [],
  takes: 'the name of a definition, such as "let curvature = sqrt(abs(u_xx))"',
  default: undefined,
  read: (value) => (value.kind === 'word' ? value.word : undefined),
};

const OPTIONS = {
  scheme: oneOf(['cell', 'nodal'], {
    default: undefined,
    help: 'Where coefficients are taken: cell, or nodal under keep',
  }),
  ...MESH_OPTIONS,
  grow: toggle({ default: true, help: 'Whether the number of points may change' }),
  monitor: definition,
  every: integer({ min: 1, default: undefined, help: 'Steps between remeshes: 3' }),
  move: real({
    min: 0,
    default: undefined,
    help: 'The least shift, as a share of a cell, for which a new mesh is taken',
  }),
  once: numbers('Remesh only after these times'),
  ratio: real({ min: 1.01, default: 1.5, help: 'Bound on the ratio of neighbouring cells' }),
  share: real({ min: 0.1, max: 10, default: 2, help: "Bound on one cell's share of the monitor, over the mean" }),
  fixed: numbers('Points that never move'),
};

export type FdOptions = ValuesOf<typeof OPTIONS>;

/** The options that steer the motion of the points. */
export const MOVING_OPTIONS = ['grow', 'monitor', 'every', 'move', 'once', 'ratio', 'share', 'fixed'];

export const schemeOf = (problem: Problem, { scheme }: FdOptions): 'cell' | 'nodal' =>
  scheme ?? (keepsSigns(problem) ? 'nodal' : 'cell');

function checkOptions(problem: Problem, options: FdOptions): Diagnostic[] {
  const { time, space, steering, definitions } = problem;
  const faults = (steering.method?.options ?? []).flatMap(({ name, namePlace }) => {
    if (!options.adapt && MOVING_OPTIONS.includes(name))
      return [
        error(namePlace, `adapt=off keeps the mesh as it is, so ${name} would have no effect. Remove one of them.`),
      ];
    if (!time && ['every', 'move', 'once'].includes(name))
      return [error(namePlace, `A steady problem has no steps between which to remesh. Remove ${name}.`)];
    return name === 'every' && options.once
      ? [error(namePlace, 'once says when to remesh, so every would have no effect. Remove one of them.')]
      : [];
  });
  const fault = (name: string, message: string): void => void faults.push(error(placeOf(problem, name), message));
  if (options.scheme === 'cell' && keepsSigns(problem)) {
    fault(
      'scheme',
      'scheme=cell takes reactions inside the cells, which cannot keep an unknown non-negative. Use scheme=nodal.',
    );
  }
  const [{ name, from, to }] = space;
  const outside = options.fixed?.find((x) => !(x > from && x < to));
  if (outside !== undefined)
    fault(
      'fixed',
      `The fixed point ${figure(outside)} is not inside the interval of ${name}, from ${figure(from)} to ${figure(to)}.`,
    );
  const late = options.once?.find((t) => time && !(t >= time.from && t < time.to));
  if (time && late !== undefined)
    fault('once', `The time ${figure(late)} is not within the run, from ${figure(time.from)} to ${figure(time.to)}.`);
  if (options.monitor === undefined) return faults;
  const monitor = definitions.get(options.monitor);
  if (!monitor) fault('monitor', `monitor must be ${definition.takes}, and there is none called ${options.monitor}.`);
  else if (
    spaceOrderIn(monitor) > 2 ||
    contains(monitor, (node) => isNonlocal(node) || (node.kind === 'unknown' && node.orders[TIME] > 1))
  ) {
    fault(
      'monitor',
      'A monitor may hold the variables, the unknowns and their first two derivatives in space, but no value taken elsewhere.',
    );
  }
  return faults;
}

export const fd = defineEngine({
  name: 'fd',
  title: 'Finite differences',
  summary: 'Conservative differences of order 2 on points that move with the solution',
  source:
    'R. D. Skeel and M. Berzins, A method for the spatial discretization of parabolic equations in one space variable',
  options: OPTIONS,
  objection: (problem) => fluxObjection(problem, true),
  reason: (problem) => (keepsSigns(problem) ? 'its differences keep an unknown non-negative' : kindOfProblem(problem)),
  inspect: (problem, options) => [
    ...checkOptions(problem, options),
    ...inspectFlux(problem, { ...options, nodesPerCell: 1, leastCells: 2 }),
  ],
  fixedBy: ({ adapt, grow, once }) => (adapt ? (grow ? once && 'once' : 'grow=off') : 'adapt=off'),
  habits: gridHabits,
  load: () => import('./solve.js'),
});
