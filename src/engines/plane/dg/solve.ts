import { warning } from '../../../language/index.js';
import type { Pass, Task } from '../../task.js';
import { throughCurvatures } from './curvatures.js';
import { evolve } from './evolve.js';
import type { DgOptions } from './options.js';
import { setupOf } from './scheme.js';
import { solveSteady } from './steady.js';

function* solveBalances(task: Task, options: DgOptions): Pass {
  const { time, unknowns, equations } = task.problem;
  const setup = setupOf(task, options);
  yield* time ? evolve(setup, time) : solveSteady(setup);
  for (const c of setup.model.floating) {
    const message = `Only derivatives fix ${unknowns[c].name}, so any constant may be added to it. The solution with mean zero is shown.`;
    task.warn(warning(equations[c].place, message));
  }
}

export const solve = (task: Task, options: DgOptions): Pass =>
  throughCurvatures(task, (widened) => solveBalances(widened, options));
