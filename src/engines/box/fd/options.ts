/** The options of `method fd` on a box, and of the `solver` line. */
import { closest, error, LIMITS, type Diagnostic, type Place } from '../../../language/index.js';
import type { Choice } from '../../../problem/problem.js';
import { integer, listed, oneOf, positive, readOptions, toggle, type ValuesOf } from '../../options.js';

export const OPTIONS = {
  convection: oneOf(['central', 'upwind'], {
    default: 'central',
    help: 'The differences for first derivatives on a box',
  }),
  adapt: toggle({ default: true, help: 'Change the mesh until the tolerance is met' }),
  maxdofs: integer({ min: 8, max: LIMITS.meshUnknowns, default: undefined, help: 'Cap on the unknowns' }),
};

export type BoxOptions = ValuesOf<typeof OPTIONS>;

const tol = positive({ default: undefined, help: "The solver's own tolerance, used as given" });
const maxit = (usual: number): ReturnType<typeof integer<number>> =>
  integer({ min: 1, default: usual, help: 'Cap on the iterations of one solve' });

export const SOLVERS = {
  direct: {},
  sip: {
    accel: positive({ default: undefined, help: 'The acceleration parameter' }),
    tol,
    maxit: maxit(500),
    sweeps: integer({ min: 1, default: undefined, help: 'Iterations for each linearisation' }),
  },
  multigrid: { tol, maxit: maxit(100) },
};

export type SolverChoice = { readonly place?: Place } & (
  | { readonly name: 'automatic' }
  | { readonly name: 'direct' }
  | ({ readonly name: 'sip' } & ValuesOf<typeof SOLVERS.sip>)
  | ({ readonly name: 'multigrid' } & ValuesOf<typeof SOLVERS.multigrid>)
);

export const AUTOMATIC: SolverChoice = { name: 'automatic' };

/** Faults are added to `faults`. */
export function readSolver(choice: Choice | undefined, faults: Diagnostic[] = []): SolverChoice {
  if (!choice) return AUTOMATIC;
  const { name, place, namePlace } = choice;
  const title = `solver ${name}`;
  if (name === 'sip') return { name, place, ...readOptions(SOLVERS.sip, choice, title, faults) };
  if (name === 'multigrid') return { name, place, ...readOptions(SOLVERS.multigrid, choice, title, faults) };
  if (name === 'direct') return { name, place, ...readOptions(SOLVERS.direct, choice, title, faults) };
  const near = closest(name, Object.keys(SOLVERS));
  const message = `There is no solver ${name}.${near ? ` Did you mean ${near}?` : ''} Use ${listed(Object.keys(SOLVERS))}, or remove this line to have one chosen.`;
  faults.push(error(namePlace, message, near));
  return AUTOMATIC;
}
