import { useState } from 'react';

export type Range = readonly [number, number];

/** The least and greatest finite value; with `log`, of the positive ones. Reversed and infinite if there is none. */
export function extentOf(values: Iterable<number>, log = false): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value) || (log && value <= 0)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** An axis for this extent, with some air. A constant is drawn flat, not as its rounding errors. */
export function axisRange([low, high]: Range, log = false): Range {
  if (!(low <= high)) return log ? [0.1, 10] : [-1, 1];
  if (log) return [10 ** Math.floor(Math.log10(low) - 0.05), 10 ** Math.ceil(Math.log10(high) + 0.05)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const air = high - low > 1e-7 * size ? 0.07 * (high - low) : 0.1 * size || 1;
  return [low - air, high + air];
}

/** Keeps the present axis for as long as the data stay inside it and fill enough of it. */
export function steadyRange(present: Range | undefined, extent: Range, log = false): Range {
  const fresh = axisRange(extent, log);
  if (!present || !(extent[0] <= extent[1])) return present ?? fresh;
  const span = ([low, high]: Range): number => (log ? Math.log(high / low) : high - low);
  const fits = present[0] <= extent[0] && extent[1] <= present[1] && span(fresh) >= (log ? 0.7 : 0.4) * span(present);
  return fits ? present : fresh;
}

export function useSteadyRange(extent: Range, log = false): Range {
  const [range, setRange] = useState<Range>();
  const next = steadyRange(range, extent, log);
  if (next !== range && extent[0] <= extent[1] && (next[0] !== range?.[0] || next[1] !== range[1])) setRange(next);
  return next;
}

/** Narrows (`factor` below 1) or widens a range about its middle, and moves it by `shift` of its width. */
export function moveRange([low, high]: Range, factor: number, shift: number, log = false): Range {
  if (log) {
    const [from, to] = moveRange([Math.log(low), Math.log(high)], factor, shift);
    return [Math.exp(from), Math.exp(to)];
  }
  const middle = (low + high) / 2 + shift * (high - low);
  return [middle - (factor * (high - low)) / 2, middle + (factor * (high - low)) / 2];
}
