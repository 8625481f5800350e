/** Entries of a solution that must not be negative. */
import type { Tolerance } from '../time/system.js';

export const NONE_KEPT = new Int32Array(0);

/** Raises the kept entries that are below `least` to it, in place. */
export function raise(y: Float64Array, kept: Int32Array = NONE_KEPT, least = 0): Float64Array {
  for (let k = 0; k < kept.length; k++) if (y[kept[k]] < least) y[kept[k]] = least;
  return y;
}

export function hasNegative(y: Float64Array, kept: Int32Array): boolean {
  for (let k = 0; k < kept.length; k++) if (y[kept[k]] < 0) return true;
  return false;
}

/**
 * A value that may pass for zero: 1e-12, or less where the tolerance resolves such values. Jacobians are taken no nearer
 * to zero than this, since sqrt(u) has no derivative there.
 */
export const negligible = ({ absolute }: Tolerance): number =>
  absolute.reduce((least, value) => (value > 0 ? Math.min(least, 1e-4 * value) : least), 1e-12);
