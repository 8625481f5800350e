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
/** A logarithmic axis leaves out the decades in which no unknown has yet moved by this share of its size. */
const UNSEEN = 1e-3;

const courses = new WeakMap<Recording['frames'], number[][]>();

/** The norm of each unknown in each frame, as a share of its largest. */
function coursesOf({ plan, frames }: Recording): number[][] {
  const found =
    courses.get(frames) ??
    plan.unknowns.map((_, unknown) => {
      const norms = frames.map(({ field }) => roughNorm(field, unknown));
      const size = Math.max(...norms) || 1;
      return norms.map((norm) => norm / size);
    });
  courses.set(frames, found);
  return found;
}

export function allowsLogTime({ plan: { time }, frames }: Recording): boolean {
  return time !== undefined && time.from >= 0 && frames.some(({ at }) => at > 0 && at < time.to);
}

function logStart(recording: Recording): number | undefined {
  if (!allowsLogTime(recording)) return undefined;
  const { frames } = recording;
  const all = coursesOf(recording);
  const moved = frames.findIndex((_, i) => all.some((course) => Math.abs(course[i] - course[0]) > UNSEEN));
  const first = frames.findIndex(({ at }) => at > 0);
  return frames[Math.max(first, moved - 1)].at;
}

/** Whether most of what happens in a whole run, measured by the changes in the unknowns' norms, happens that early. */
export function callsForLogTime(recording: Recording): boolean {
  const { plan, frames } = recording;
  const limit = EARLY * (plan.time?.to ?? 0);
  let [early, late] = [0, 0];
  for (const course of coursesOf(recording)) {
    for (let i = 1; i < frames.length; i++) {
      const change = Math.abs(course[i] - course[i - 1]);
      if (frames[i].at <= limit) early += change;
      else late += change;
    }
  }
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
