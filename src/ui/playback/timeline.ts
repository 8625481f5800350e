import { reached, type Recording } from '../solver/recording.js';

/** The axis along which a recording's frames lie: time, or the refinements of a steady problem. */
export interface Timeline {
  readonly title: string;
  readonly from: number;
  readonly to: number;
  readonly log: boolean;
  readonly steady: boolean;
}

/** A linear axis hides what happens in this share of it. */
const EARLY = 1e-3;

/** Where a logarithmic axis would begin, if there can be one. */
export function logStart({ plan, frames }: Recording): number | undefined {
  if (!plan.time || plan.time.from < 0) return undefined;
  const first = frames.find(({ at }) => at > 0)?.at;
  return first !== undefined && first < plan.time.to ? first : undefined;
}

/** Whether the frames crowd into the start of the span, and spread over many decades there. */
export function callsForLogTime(recording: Recording): boolean {
  const first = logStart(recording);
  const { plan, frames } = recording;
  if (first === undefined || !plan.time || plan.time.to / first < 1e5) return false;
  const limit = EARLY * plan.time.to;
  const own = frames.filter(({ extra }) => !extra);
  const early = own.filter(({ at }) => at < limit).length;
  return early >= 40 && early >= 0.3 * own.length;
}

/** `log` is the user's choice, if one was made. */
export function timelineOf(recording: Recording, log: boolean | undefined): Timeline {
  const { time } = recording.plan;
  if (!time) return { title: 'refinement', from: 1, to: reached(recording), log: false, steady: true };
  const first = (log ?? callsForLogTime(recording)) ? logStart(recording) : undefined;
  return { title: 't', from: first ?? time.from, to: time.to, log: first !== undefined, steady: false };
}

/** From 0 to 1. */
export function shareOf({ from, to, log }: Timeline, at: number): number {
  if (at >= to) return 1;
  if (at <= from) return 0;
  return log ? Math.log(at / from) / Math.log(to / from) : (at - from) / (to - from);
}

export function atShare({ from, to, log }: Timeline, share: number): number {
  if (share >= 1) return to;
  return log ? from * (to / from) ** share : from + share * (to - from);
}
