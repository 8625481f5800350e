import type { Range } from '../../chart/range.js';
import { formatNumber } from '../../format.js';

/** The least of 1, 2 and 5 times a power of ten that cuts the range into at most `parts`. */
export function roundStep([low, high]: Range, parts: number): number {
  const least = ((high - low) / parts) * (1 - 1e-9);
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
}

/** The multiples of a step within a range. */
export function multiplesIn([low, high]: Range, step: number): number[] {
  const [first, last] = [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)];
  return Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step + 0);
}

/** A number with just the digits that tell it from one a `step` away. */
function formatToStep(value: number, step: number): string {
  const digits = Math.floor(Math.log10(Math.abs(value)) + 1e-9) - Math.floor(Math.log10(step) + 1e-9) + 1;
  return digits > 0 ? formatNumber(value, Math.min(15, digits)) : '0';
}

export interface Tick {
  readonly value: number;
  readonly text: string;
}

export function ticksOf(range: Range, parts: number): Tick[] {
  const step = roundStep(range, Math.max(2, parts));
  return multiplesIn(range, step).map((value) => ({ value, text: formatToStep(value, step).replaceAll('-', '−') }));
}
