import { expect, test } from 'vitest';
import { analyse } from '../../../problem/index.js';
import { carriesCorners } from './corners.js';
import { fluxForm } from './form.js';

const WAVE = 'u_tt = u_xx; u = cos(x) at t = 0; u_t = sin(x) at t = 0; u_x = t at x = 0';
const CARRIED = 'u_t + u_x = 0; u = sin(x) at t = 0';

test.each([
  [`${WAVE}; u = cos(1 - t) at x = 1`, false],
  [`${WAVE}; u = cos(1) at x = 1`, true],
  [`${WAVE}; u_x + u = cos(1) - sin(1) at x = 1`, false],
  [`${WAVE}; u_x + u = t*(cos(1) + sin(1)) at x = 1`, true],
  [`${WAVE}; u_t + u_x = 0 at x = 1`, false],
  [`${CARRIED}; u = -sin(t) at x = 0`, false],
  [`${CARRIED}; u = 0 at x = 0`, true],
  [
    'u_t + u_x + u = exact(u_t + u_x + u); exact u = cos(x)*cos(t) + 1; u = exact(u) at t = 0; u = exact(u) at x = 0',
    false,
  ],
])('whether an end sends out a corner: %s', async (text, expected) => {
  const form = fluxForm((await analyse(`x in [0, 1]; t in [0, 1]; ${text}`.replaceAll(';', '\n'))).problem);
  expect(carriesCorners(form)).toBe(expected);
});
