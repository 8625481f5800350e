import { extentOf, type Range } from '../chart/range.js';
import { indexBefore, type StoredFrame } from '../solver/recording.js';

/** A frame this many times taller than is usual for the run would flatten all the others. */
const OUTSIZED = 20;

const height = ([low, high]: Range): number => high - low;

/** The extent of a quantity over a run, without the brief extremes of a blow-up or of a point source. */
export function lastingExtent(frames: readonly StoredFrame[], extentIn: (frame: StoredFrame) => Range): Range {
  const all = frames.map(extentIn);
  const [start, end] = [frames[0].at, frames[frames.length - 1].at];
  const heights = Array.from({ length: 40 }, (_, k) =>
    height(all[indexBefore(frames, start + ((k + 0.5) / 40) * (end - start))]),
  ).toSorted((a, b) => a - b);
  const [median, usual] = [heights[20], heights[36]];

  // A solution that dies away is left to do so on a fixed axis.
  const lasts = median > 0.1 * usual || height(all[all.length - 1]) > usual;
  if (!(usual > 0 && lasts && all.some((one) => height(one) > OUTSIZED * usual))) return extentOf(all.flat());
  return extentOf(all.filter((extent) => height(extent) <= 3 * usual).flat());
}

/** In a steady run it is that of the finest mesh solved: a coarse one may be far off. */
export function runExtent(frames: readonly StoredFrame[], extentIn: (frame: StoredFrame) => Range): Range {
  if (frames[0].t !== null) return lastingExtent(frames, extentIn);
  return extentIn(frames.findLast(({ unfinished }) => !unfinished) ?? frames[0]);
}
