import type { Problem } from '../../problem/problem.js';
import { defineEngine } from '../engine.js';
import { checkDelays } from '../line/delay-checks.js';
import { lineModel, modelObjection } from '../line/model.js';
import { checkStart } from '../line/start-checks.js';

function reason({ time, traits, unknowns }: Problem): string {
  if (!time) return 'it is algebraic, with no space or time';
  if (traits.delay) return 'it has a delay and no space variable';
  const kind = unknowns.some(({ timeOrder }) => timeOrder === 0) ? 'differential-algebraic' : 'ordinary differential';
  return `it is ${unknowns.length > 1 ? `a system of ${kind} equations` : 'an ordinary differential equation'}`;
}

export const ode = defineEngine({
  name: 'ode',
  title: 'No space variable',
  summary: 'Ordinary differential, delay and algebraic equations, given straight to the stepper',
  source: 'E. Hairer and G. Wanner, Solving Ordinary Differential Equations II',
  options: {},
  objection: (problem) =>
    problem.space.length > 0
      ? `it takes no space variable, and this problem has ${problem.space.length}`
      : modelObjection(problem),
  reason,
  inspect: (problem) => [...checkStart(lineModel(problem)), ...checkDelays(lineModel(problem))],
  fixedBy: () => undefined,
  // Factors of a few equations cost nothing, and Radau's small error constant spares oscillators a second solve.
  habits: () => ({ stepper: 'radau' }),
  load: () => import('./solve.js'),
});
