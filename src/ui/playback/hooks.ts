import { useMemo } from 'react';
import { nearestIndex, type Recording, type StoredFrame } from '../solver/recording.js';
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
