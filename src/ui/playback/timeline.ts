import { roughNorm } from '../solver/measures.js';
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

/** Whether most of what happens in a whole run, measured by the changes in the unknowns' norms, happens that early. */
export function callsForLogTime({ plan, frames }: Recording): boolean {
  const limit = EARLY * (plan.time?.to ?? 0);
  let [early, late] = [0, 0];
  plan.unknowns.forEach((_, unknown) => {
    const norms = frames.map(({ field }) => roughNorm(field, unknown));
    const size = Math.max(...norms) || 1;
    for (let i = 1; i < frames.length; i++) {
      const change = Math.abs(norms[i] - norms[i - 1]) / size;
      if (frames[i].at <= limit) early += change;
      else late += change;
    }
  });
  return early > 0.25 && early > 2 * late;
}

export function timelineOf(recording: Recording, log: boolean): Timeline {
  const { time } = recording.plan;
  if (!time) return { title: 'refinement', from: 1, to: reached(recording), log: false, steady: true };
  const first = log ? logStart(recording) : undefined;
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
