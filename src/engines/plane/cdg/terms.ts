import type { Problem } from '../../../problem/problem.js';
import type { Expr } from '../../../symbolic/index.js';
import { appliesTo } from '../core/conditions.js';
import type { Balance } from '../core/form.js';
import { interiorPenalty } from '../core/interior-penalty.js';
import type { Terms } from '../core/space.js';
import { supplied } from '../core/term.js';
import type { CdgOptions } from './options.js';

const SYMMETRY = { symmetric: 1, incomplete: 0, nonsymmetric: -1 };

/** The inputs of a form that hold σ, one for each unknown; none in the limit. */
export const stiffeningFor = (superpenalty: number | undefined, count: number): Expr[] =>
  superpenalty ? Array.from({ length: count }, (_, c) => supplied(c)) : [];

/** The form with room for the super-penalty, if that is finite, and for other supplied inputs. */
export function termsWith(
  problem: Problem,
  balances: readonly Balance[],
  options: CdgOptions,
  inputs: readonly Expr[] = [],
): Terms {
  const stiffening = stiffeningFor(options.superpenalty, balances.length);
  const penalty = { constant: options.penalty, symmetry: SYMMETRY[options.ip], stiffening };
  const form = interiorPenalty(problem, balances, penalty, [...stiffening, ...inputs]);
  return {
    cell: form.cell,
    rough: form.rough,
    face: ({ boundary }) =>
      boundary ? form.boundary(problem.conditions.filter((one) => appliesTo(one, boundary.names))) : form.face,
  };
}
