import type { StudyPlan } from '../../run/study/types.js';
import type { Axis } from '../chart/axis.js';
import { axisRange, extentOf } from '../chart/range.js';

/** A logarithmic axis with some air round these values. It does not go on to whole decades, which would waste the room. */
export function logAxis(title: string, values: readonly number[]): Axis {
  const [low, high] = extentOf(values, true);
  if (!(low <= high)) return { title, range: [1e-6, 1], log: true };
  const air = Math.max(1.25, (high / low) ** 0.08);
  return { title, range: [low / air, high * air], log: true };
}

/** For what a study varies. It holds all the runs from the start, so it stays put while they come in. */
export function variedAxis({ varied: { name, log, refined }, trials }: StudyPlan): Axis {
  const values = trials.filter(({ reference }) => !reference).map(({ value }) => value);
  return log ? logAxis(name, values) : { title: name, range: axisRange(extentOf(values)), whole: refined === 'degree' };
}

export const errorTitle = ({ against }: StudyPlan): string => (against === 'next' ? 'L² difference' : 'L² error');
