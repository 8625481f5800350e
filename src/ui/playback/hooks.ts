import { useMemo } from 'react';
import { indexBefore, nearestIndex, type Recording, type StoredFrame } from '../solver/recording.js';
import { usePlayback } from './store.js';
import { timelineOf, type Timeline } from './timeline.js';

/** The stored frame nearest to the scrubber. */
export function useFrame({ frames }: Recording): StoredFrame {
  return frames[usePlayback(({ at }) => nearestIndex(frames, at))];
}

export function useTimeline(recording: Recording): Timeline {
  const logTime = usePlayback((state) => state.logTime);
  return useMemo(() => timelineOf(recording, logTime), [recording, logTime]);
}

/** While playback runs between two frames: those two, and how far it is from the first to the second. */
export function useInBetween(
  { plan, frames }: Recording,
  wanted: boolean,
): [StoredFrame, StoredFrame, number] | undefined {
  const at = usePlayback((state) => (wanted && plan.time && state.playing ? state.at : NaN));
  const index = indexBefore(frames, at);
  const [before, after] = [frames[index], frames[index + 1]];
  return after && at > before.at ? [before, after, (at - before.at) / (after.at - before.at)] : undefined;
}
