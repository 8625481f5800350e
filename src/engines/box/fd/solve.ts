import type { Pass, Task } from '../../task.js';
import { Boundary } from './boundary.js';
import { evolve } from './evolve.js';
import { KernelStore } from './kernels.js';
import { planAxis } from './mesh.js';
import { boxModel } from './model.js';
import type { BoxOptions } from './options.js';
import { solveSteady } from './steady.js';
import type { Workshop } from './system.js';

export function solve(task: Task, options: BoxOptions): Pass {
  const { problem, asked } = task;
  const model = boxModel(problem, options.convection === 'upwind');
  const workshop: Workshop = {
    model,
    boundary: new Boundary(model),
    store: new KernelStore(model),
    plans: model.axes.map((axis) => planAxis(problem, axis)),
    sizes: asked.absolute,
  };
  return problem.time ? evolve(task, workshop, options, problem.time) : solveSteady(task, workshop, options);
}
