import { expect, test } from 'vitest';
import { run } from '../../../run/index.js';

test('a quenched square is graded across its sides alone, and cools as its series says', async () => {
  const text = `x in [0, 1]
y in [0, 1]
t in [0, 0.1]
u_t = lap(u)
u = 0 on boundary
u = 1 at t = 0
method dg
verify off
report centre = u(0.5, 0.5, t)`;
  let [most, centre] = [0, NaN];
  for await (const event of run(text, { frames: true })) {
    if (event.type === 'step') most = Math.max(most, event.dofs);
    if (event.type === 'done') centre = event.result.outputs.at(-1).reports.centre;
  }
  const rod = [1, -3, 5].reduce((sum, k) => sum + (4 / (Math.PI * k)) * Math.exp(-0.1 * (k * Math.PI) ** 2), 0);
  expect(centre).toBeCloseTo(rod ** 2, 3);
  // Cut both ways, the cells along the sides have over 5000.
  expect(most).toBeLessThan(3000);
});
