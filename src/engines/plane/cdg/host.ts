/** The scheme of `dg` as the host of a continuous region. */
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { localErrors } from '../core/survey.js';
import { DgScheme, type Setup } from '../dg/scheme.js';
import type { CdgOptions } from './options.js';
import { rimOf } from './rim.js';
import type { Host } from './scheme.js';
import { termsWith } from './terms.js';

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
