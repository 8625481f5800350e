/** The h-, p- and hp-strategies of Moore and Rangelova. All indicators here are multiples of the tolerance. */
import type { Peak } from '../../landmarks.js';
import { halves, type Element, type Grid } from './grid.js';

export interface Indicator {
  /** The error now: hypot(E0, E1), since parity can make E0 alone vanish. */
  readonly error: number;
  /** E1, the error at one degree more, and the error at one degree less. */
  readonly higher: number;
  readonly lower: number;
  /** Whether the coefficients fall fast enough for a higher degree to pay. */
  readonly smooth: boolean;
}

export interface Strategy {
  readonly h: boolean;
  readonly p: boolean;
  /** All elements change together, and none is coarsened. */
  readonly uniform: boolean;
  readonly leastDegree: number;
  readonly maxDegree: number;
  /** Narrow features of the data, which no element may grow too wide to see. */
  readonly peaks: readonly Peak[];
}

export const totalError = (indicators: readonly Indicator[]): number =>
  Math.sqrt(indicators.reduce((sum, { error }) => sum + error * error, 0));

/** Whether an element from a to b would be too wide for a feature in or beside it. */
export const overlooks = (peaks: readonly Peak[], a: number, b: number): boolean =>
  peaks.some(({ at, width }) => b - a > 6 * width && at > a - 3 * width && at < b + 3 * width);

/** Raises every degree; from the cap, halves every element and goes back to the first degree. */
export function refinedEverywhere(grid: Grid, { leastDegree, maxDegree }: Strategy): Grid {
  const { degree } = grid.elements[0];
  if (degree < maxDegree) return grid.raised(Math.min(2, maxDegree - degree));
  return grid.bisected(() => true).raised(Math.max(leastDegree, maxDegree - 4) - degree);
}

/** Refines each element whose error is above its even share of `aim`. */
export function refined(
  grid: Grid,
  indicators: readonly Indicator[],
  aim: number,
  { h, p, maxDegree }: Strategy,
): Grid {
  const mark = aim / Math.sqrt(indicators.length);
  const elements = grid.elements.flatMap((element, k): Element[] => {
    const { error, higher, smooth } = indicators[k];
    if (!(error > mark)) return [element];
    const raise = p && element.degree < maxDegree && (smooth || !h);
    const next = raise ? { ...element, degree: element.degree + 1 } : element;
    return h && (!raise || higher > mark) ? halves(next) : [next];
  });
  return grid.with(elements).smoothed();
}

/** Merges halves whose error, times the 2^p that merging costs, stays well under their share of `aim`; else lowers degrees. */
export function coarsened(
  grid: Grid,
  indicators: readonly Indicator[],
  aim: number,
  { h, p, leastDegree, peaks }: Strategy,
): Grid {
  const spare = (0.25 * aim) / Math.sqrt(indicators.length);
  const elements: Element[] = [];
  for (let k = 0; k < grid.elements.length; k++) {
    const [element, next] = [grid.elements[k], grid.elements.at(k + 1)];
    const siblings = h && element.level > 0 && element.position % 2 === 0 && next?.level === element.level;
    const idle = (j: number): boolean => indicators[j].error * 2 ** grid.elements[j].degree < spare;
    if (siblings && idle(k) && idle(k + 1) && !overlooks(peaks, grid.breaks[k], grid.breaks[k + 2])) {
      elements.push({
        ...element,
        level: element.level - 1,
        position: element.position / 2,
        degree: Math.max(element.degree, next.degree),
      });
      k++;
    } else
      elements.push(
        p && element.degree > leastDegree && indicators[k].lower < spare
          ? { ...element, degree: element.degree - 1 }
          : element,
      );
  }
  return grid.with(elements).smoothed();
}
