/** The scheme of `dg` as the host of a continuous region. */
import type { Mesh } from '../../../numerics/forest/mesh.js';
import type { Problem } from '../../../problem/problem.js';
import type { Expr } from '../../../symbolic/index.js';
import { appliesTo } from '../core/conditions.js';
import type { Balance } from '../core/form.js';
import { interiorPenalty } from '../core/interior-penalty.js';
import type { Terms } from '../core/space.js';
import { localErrors } from '../core/survey.js';
import { DgScheme, type Setup } from '../dg/scheme.js';
import type { CdgOptions } from './options.js';
import { rimOf } from './rim.js';
import type { Host } from './scheme.js';
import { stiffeningFor } from './systems.js';

const SYMMETRY = { symmetric: 1, incomplete: 0, nonsymmetric: -1 };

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

export type DgHost = Host & { readonly scheme: DgScheme };

export function dgHosts(setup: Setup, options: CdgOptions): (mesh: Mesh) => DgHost {
  const { problem, balances } = setup.model;
  const terms = options.superpenalty ? termsWith(problem, balances, options) : setup.terms;
  const rim = rimOf(problem);
  return (mesh) => {
    const scheme = new DgScheme(setup, mesh, terms);
    const { system, space } = scheme;
    return {
      scheme,
      system,
      rim,
      unknowns: balances.map((_, c) => c),
      otherDofs: 0,
      initialValues: () => scheme.initialValues(),
      field: ({ y }) => space.field(system.centred(y)),
      details: (state) => ({
        ...(problem.time && { rate: space.field(system.centred(state.yp)) }),
        figures: scheme.figures(scheme.indicators(state)),
      }),
      localErrors: ({ t, y, yp }) => localErrors(space, t, system.levels(y, yp)).squares,
      fault: (state) => (problem.time ? scheme.fault(state) : undefined),
    };
  };
}
