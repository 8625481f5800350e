import { create } from 'zustand';
import type { SharedView } from '../../files/view.js';
import { nearestIndex, reached, type Recording } from '../solver/recording.js';
import { isUnderWay, useRun } from '../solver/store.js';
import { atShare, callsForLogTime, shareOf, timelineOf } from './timeline.js';

export const SPAN_SECONDS = 6;
export const REFINEMENT_SECONDS = 0.7;
/** Sixty pictures a second are enough, however fast the screen. */
const SHORTEST_TICK_MS = 12;
/** After a stall, playback goes on from where it was instead of leaping ahead. */
const LONGEST_TICK_SECONDS = 0.2;
/** How far playback stays behind a solver that is slower than it. */
const CHASE_SECONDS = 0.25;

interface PlaybackState {
  /** The time or refinement on show. Infinity follows the latest frame. */
  readonly at: number;
  readonly playing: boolean;
  /** The user chose this time, so an edit keeps it. */
  readonly pinned: boolean;
  /** The user put the scrubber where it is, be that the end, so a link keeps the place. */
  readonly sought: boolean;
  readonly speed: number;
  readonly logTime: boolean;
  /** The user has set `logTime`, so the frames no longer do. */
  readonly logTimeChosen: boolean;
}

const AT_REST = { at: Infinity, playing: false, pinned: false, sought: false, logTime: false, logTimeChosen: false };

export const usePlayback = create<PlaybackState>(() => ({ ...AT_REST, speed: 1 }));

/** For a newly opened text, with what its link says of playback. */
export function resetPlayback({ at, speed, logTime }: SharedView): void {
  usePlayback.setState({
    ...AT_REST,
    ...(at !== undefined && { at, pinned: true, sought: true }),
    ...(speed !== undefined && { speed }),
    ...(logTime !== undefined && { logTime, logTimeChosen: true }),
  });
}

/** Stops playback at the very time of the frame on show, which the next run is likely to have too. */
export function hold(): void {
  const { shown } = useRun.getState();
  const { at, playing } = usePlayback.getState();
  if (playing) usePlayback.setState({ playing: false, at: shown?.frames[nearestIndex(shown.frames, at)].at ?? at });
}

export function seek(at: number, sought = true): void {
  const run = useRun.getState();
  const { shown } = run;
  if (!shown) return;
  // A time that the solver has yet to reach is kept, and shown when it comes.
  const awaited = isUnderWay(run) && at > reached(shown) && at < (shown.plan.time?.to ?? -Infinity);
  const atEnd = at >= reached(shown) && !awaited;
  const last = shown.plan.time ? reached(shown) : Infinity;
  usePlayback.setState({ at: atEnd ? last : at, playing: false, pinned: !atEnd, sought });
}

export const showLatest = (): void => seek(Infinity, false);

/** Moves by a number of stored frames. */
export function skip(count: number): void {
  const frames = useRun.getState().shown?.frames;
  if (!frames) return;
  const index = nearestIndex(frames, usePlayback.getState().at) + count;
  seek(frames[Math.max(0, Math.min(frames.length - 1, index))].at);
}

/** Shows a new answer: from its start if it has a time, and else its finest mesh. */
export function replay(): void {
  const time = useRun.getState().shown?.plan.time;
  const still = !time || matchMedia('(prefers-reduced-motion: reduce)').matches;
  usePlayback.setState({ at: still ? Infinity : time.from, playing: !still, pinned: false, sought: false });
}

/** Sets the time axis by a run that has reached its end. Playback starts again on a new axis, having missed the start. */
export function suitTimeAxis(recording: Recording): void {
  const { logTime, logTimeChosen, playing } = usePlayback.getState();
  if (logTimeChosen || callsForLogTime(recording) === logTime) return;
  usePlayback.setState({ logTime: !logTime });
  if (playing) replay();
}

export function togglePlayback(): void {
  const run = useRun.getState();
  const { at, playing } = usePlayback.getState();
  if (playing) return usePlayback.setState({ playing: false, pinned: true, sought: true });
  if (!run.shown) return;
  const rewinds =
    at >= reached(run.shown) && (!isUnderWay(run) || run.paused || at >= (run.shown.plan.time?.to ?? Infinity));
  usePlayback.setState({ at: rewinds ? run.shown.frames[0].at : at, playing: true, pinned: false, sought: false });
}

function advance(seconds: number): void {
  const run = useRun.getState();
  if (!run.shown) return hold();
  const { at, speed, logTime } = usePlayback.getState();
  const timeline = timelineOf(run.shown, logTime);
  const next = timeline.steady
    ? at + (speed * seconds) / REFINEMENT_SECONDS
    : atShare(timeline, shareOf(timeline, at) + (speed * seconds) / SPAN_SECONDS);
  const last = reached(run.shown);
  const moreToCome = run.phase.kind === 'solving' && !run.paused && (timeline.steady || last < timeline.to);
  // Frames come in bursts. Closing only a part of the gap to the latest spreads them out.
  const chase = timeline.steady || at >= last ? last : at + (last - at) * Math.min(1, seconds / CHASE_SECONDS);
  if (next < last || moreToCome) usePlayback.setState({ at: Math.min(next, moreToCome ? chase : last) });
  else showLatest();
}

/** Moves the time on while playback is on. It waits at the latest frame for a solver that is slower than it. */
export function startClock(): void {
  let request = 0;
  const tick = (before: number): void => {
    request = requestAnimationFrame(() => {
      const now = performance.now();
      if (now - before < SHORTEST_TICK_MS) return tick(before);
      advance(Math.min(LONGEST_TICK_SECONDS, (now - before) / 1000));
      if (usePlayback.getState().playing) tick(now);
    });
  };
  usePlayback.subscribe(({ playing }, before) => {
    if (playing === before.playing) return;
    cancelAnimationFrame(request);
    if (playing) tick(performance.now());
  });
}
