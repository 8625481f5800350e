import type { MenuEntry } from '../../run/events.js';

const option = (name: string, help: string): MenuEntry['options'][number] => ({ name, help, words: [] });

const TOL = option('tol', "The solver's own tolerance, used as given");
const MAXIT = option('maxit', 'Cap on the iterations of one solve');

/** What a `solver` line may say. The page imports no engine, so a test holds this list to the engines' own. */
export const SOLVERS: readonly MenuEntry[] = [
  { name: 'direct', summary: 'Sparse factorisation', options: [] },
  {
    name: 'sip',
    summary: 'Stone’s strongly implicit procedure, on a box',
    options: [
      option('accel', 'The acceleration parameter'),
      TOL,
      MAXIT,
      option('sweeps', 'Iterations for each linearisation'),
    ],
  },
  { name: 'multigrid', summary: 'Multigrid cycles, on a box', options: [TOL, MAXIT] },
];
