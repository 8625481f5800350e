import type { ImplicitSystem, Tolerance } from '../time/system.js';
import { dampedNewton, type NewtonResult } from './newton.js';

/**
 * A steady state of F(y, y') = 0, by Newton's method and, if that stalls, by implicit Euler steps that grow until it
 * converges (Kelley and Keyes, Convergence analysis of pseudo-transient continuation). Pseudo-time is taken to be scaled
 * so that the slowest diffusion takes a time of about 1.
 */
export function steadyState(system: ImplicitSystem, guess: Float64Array, tolerance: Tolerance): NewtonResult {
  const yp = new Float64Array(system.size);
  const direct = dampedNewton(system, { t: 0, y: guess, yp }, 0, tolerance);
  if (!direct.trouble) return direct;
  let y = guess;
  for (let attempt = 0, step = 1e-4; attempt < 120 && step > 1e-16; attempt++) {
    const marched = dampedNewton(system, { t: 0, y, yp }, 1 / step, tolerance, 8);
    step *= marched.trouble ? 0.25 : 2;
    if (marched.trouble) continue;
    y = marched.y;
    if (attempt % 4 !== 3) continue;
    const finished = dampedNewton(system, { t: 0, y, yp }, 0, tolerance, 12);
    if (!finished.trouble) return finished;
  }
  return direct;
}
