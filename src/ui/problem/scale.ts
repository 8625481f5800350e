import type { Slider } from '../../problem/problem.js';

export type SliderRange = Pick<Slider, 'min' | 'max' | 'log' | 'step'>;

const SMOOTH_NOTCHES = 200;

/** A slider's track is the whole numbers from 0 to this. */
export function notchCount({ min, max, log, step }: SliderRange): number {
  return step && !log ? Math.max(1, Math.floor((max - min) / step + 1e-9)) : SMOOTH_NOTCHES;
}

export function notchOf(range: SliderRange, value: number): number {
  const { min, max, log, step } = range;
  const inside = Math.min(max, Math.max(min, value));
  if (log) return Math.round((SMOOTH_NOTCHES * Math.log(inside / min)) / Math.log(max / min));
  return Math.round(step ? (inside - min) / step : (SMOOTH_NOTCHES * (inside - min)) / (max - min));
}

/** The value at a notch, with no more digits than tell it from its neighbours, since it is written into the text. */
export function valueOf(range: SliderRange, notch: number): number {
  const { min, max, log, step } = range;
  if (notch <= 0) return min;
  if (!step && notch >= SMOOTH_NOTCHES) return max;
  const exact = (at: number): number =>
    log ? min * (max / min) ** (at / SMOOTH_NOTCHES) : min + at * (step ?? (max - min) / SMOOTH_NOTCHES);
  const spacing = step ?? 10 ** Math.floor(Math.log10(exact(notch + 1) - exact(notch)));
  const origin = step ? min : 0;
  const value = origin + spacing * Math.round((exact(notch) - origin) / spacing);
  return Math.abs(value) < 1e-9 * spacing ? 0 : Math.min(max, Number(value.toPrecision(13)));
}
