import type { FrameEvent, StepSample } from '../../../workers/protocol.js';
import type { Field } from '../../field/field.js';
import type { Attachments } from '../../files/link.js';
import type { Frame, Plan, RunEvent } from '../../run/events.js';
import type { Output } from '../../run/result.js';

const FRAME_BUDGET = { bytes: 128 * 1024 * 1024, count: 1500 } as const;

export interface StoredFrame extends Frame {
  /** Its time; in a steady problem the number of its mesh, from 1. */
  readonly at: number;
  /** Its place in the order of arrival, from 1. */
  readonly serial: number;
  readonly bytes: number;
  /** Where `field` holds the `plot` lines instead: the solution, whose mesh they may not share. */
  readonly solution?: Field;
}

/** What the page keeps of one pass of a run. */
export interface Recording {
  /** The text that was solved, and the files that it had. */
  readonly text: string;
  readonly files?: Attachments;
  readonly plan: Plan;
  /** How many of the plan's reports are the text's own. The rest are the method's figures. Default: all. */
  readonly ownReports?: number;
  /** By increasing `at`. */
  readonly frames: readonly StoredFrame[];
  readonly received: number;
  readonly steps: readonly StepSample[];
  readonly checked?: Extract<RunEvent, { type: 'checked' }>;
  readonly outputs?: readonly Output[];
}

export const startRecording = (text: string, plan: Plan): Recording => ({
  text,
  plan,
  frames: [],
  received: 0,
  steps: [],
});

/** The `at` of the last frame. */
export const reached = ({ frames }: Recording): number => frames.at(-1)?.at ?? -Infinity;

/** Drops the frames that leave the smallest gaps in the order of arrival, those at output times last. The first and the last always stay. */
function thin(frames: StoredFrame[], budget: { bytes: number; count: number }, outputTimes: readonly number[]): void {
  let bytes = frames.reduce((sum, frame) => sum + frame.bytes, 0);
  while (frames.length > 2 && (bytes > budget.bytes || frames.length > budget.count)) {
    const dear = new Set(outputTimes);
    const gap = (i: number): number => frames[i + 1].serial - frames[i - 1].serial + (dear.has(frames[i].at) ? 1e9 : 0);
    let least = 1;
    for (let i = 2; i + 1 < frames.length; i++) if (gap(i) < gap(least)) least = i;
    bytes -= frames.splice(least, 1)[0].bytes;
  }
}

export function withFrame(
  recording: Recording,
  { frame, bytes }: FrameEvent,
  budget: { bytes: number; count: number } = FRAME_BUDGET,
): Recording {
  const serial = recording.received + 1;
  const last = recording.frames.at(-1);
  const at = frame.t ?? (last?.unfinished ? last.at : (last?.at ?? 0) + 1);
  // The frame made for a pause may be at, or ahead of, the next regular one.
  const frames = recording.frames.filter((other) => other.at !== at);
  frames.splice(frames.findLastIndex((other) => other.at < at) + 1, 0, { ...frame, at, serial, bytes });
  thin(frames, budget, recording.plan.outputTimes);
  return { ...recording, frames, received: serial };
}

/** The index of the last frame at or before `at`; 0 if there is none. */
export function indexBefore(frames: readonly StoredFrame[], at: number): number {
  let [low, high] = [0, frames.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (frames[middle].at <= at) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function nearestIndex(frames: readonly StoredFrame[], at: number): number {
  const before = indexBefore(frames, at);
  const after = frames[before + 1];
  return after && after.at - at < at - frames[before].at ? before + 1 : before;
}

/** Two frames, and how far a time lies from the first to the second. */
export type Straddle = readonly [before: StoredFrame, after: StoredFrame, share: number];

/** Undefined outside the span of the frames. */
export function straddling(frames: readonly StoredFrame[], at: number): Straddle | undefined {
  const index = indexBefore(frames, at);
  const [before, after] = [frames[index], frames.at(index + 1)];
  if (before.at === at) return [before, before, 0];
  return after && at > before.at ? [before, after, (at - before.at) / (after.at - before.at)] : undefined;
}
