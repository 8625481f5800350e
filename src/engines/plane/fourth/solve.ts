import { warning } from '../../../language/index.js';
import type { Pass, Task } from '../../task.js';
import { evolve } from './evolve.js';
import type { FourthOptions } from './options.js';
import { setupOf } from './setup.js';
import { solveSteady } from './steady.js';

export function* solve(task: Task, options: FourthOptions): Pass {
  const { time, unknowns, equations } = task.problem;
  const setup = setupOf(task, options);
  yield* time ? evolve(setup, time) : solveSteady(setup);
  if (!setup.model.floats) return;
  const message = `Only derivatives fix ${unknowns[0].name}, so any constant may be added to it. The solution with mean zero is shown.`;
  task.warn(warning(equations[0].place, message));
}
