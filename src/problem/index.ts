import { print, TIME, type Expr, type Varies } from '../symbolic/index.js';
import { variesFor } from './context.js';
import type { Problem } from './problem.js';

export { analyse } from './analyse.js';
export type * from './problem.js';

/** Which unknown depends on which axis, as `differentiate` and `expand` ask. */
export const variesOf = (problem: Problem): Varies => variesFor(problem.unknowns);

/** An expression in the user's own names, for messages. */
export const describe = ({ space, time, parameterNames, unknowns }: Problem, expr: Expr): string =>
  print(expr, {
    variable: (axis) => (axis === TIME ? time && 't' : space.at(axis)?.name),
    parameter: (index) => parameterNames[index],
    unknown: (index) => unknowns[index].name,
  });
