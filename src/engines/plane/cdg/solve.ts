import { adapted, type Mesh } from '../../../numerics/forest/mesh.js';
import type { Pass, Task } from '../../task.js';
import { descending, plainSetup, warnOfFloating } from '../core/companion.js';
import { requireRoom, startingMesh } from '../dg/scheme.js';
import { evolve } from './evolve.js';
import { dgHosts } from './host.js';
import type { CdgOptions } from './options.js';
import { solveSteady } from './steady.js';

/** A mesh for a whole run aims at this share of what is allowed, with up to this many more levels than the last. */
const AIM = 0.5;
const MOST_LEVELS = 2;

/** Splits the worst cells until the rest hold half of the error that is aimed at, each as often as its order asks. */
function refined(mesh: Mesh, shares: Float64Array, excess: number): Mesh {
  // The shares are each cell's worst, and these do not all come at one time.
  const goal = (AIM / excess) ** 2 * shares.reduce((sum, share) => sum + share, 0);
  const gain = 4 ** -(mesh.degrees[0] + 1);
  const [levels, left] = [new Uint8Array(shares.length), shares.slice()];
  for (let level = 1, sum = goal * (excess / AIM) ** 2; level <= MOST_LEVELS; level++) {
    const floor = Math.max(goal, 0.08 * sum);
    for (const cell of descending(left)) {
      if (sum <= floor) break;
      sum -= (1 - gain) * left[cell];
      left[cell] *= gain;
      levels[cell]++;
    }
  }
  const changes = Array.from(mesh.degrees, (degree, cell) => ({
    degree,
    split: levels[cell] > 0 ? (3 as const) : undefined,
    again: (_: unknown, depth: number): number => (depth < levels[cell] ? 3 : 0),
  }));
  return adapted(mesh, changes, false);
}

export function* solve(task: Task, options: CdgOptions): Pass {
  const { cells, penalty, ip, adapt, degree = 1, maxdofs = 0 } = options;
  // The cap of dg counts plain unknowns, of which a continuous node has up to six.
  const room = Math.max(200_000, 6 * maxdofs);
  const setup = plainSetup(task, { cells, penalty, ip, degree, adapt: adapt ? 'h' : 'off', maxdofs: room });
  const { time } = task.problem;
  warnOfFloating(task, setup.model.floating);
  if (!time) return yield* solveSteady(setup, options);
  const [own, plain] = [options, { ...options, superpenalty: undefined }].map((given) => dgHosts(setup, given));
  const first = startingMesh(setup);
  requireRoom(setup, first, 1, 'That is the first one.');
  yield* evolve(task, options, { first, hostOn: (mesh, richer) => (richer ? plain : own)(mesh), refined }, time);
}
