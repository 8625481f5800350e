import { useMemo } from 'react';
import { useFrame } from '../playback/hooks.js';
import type { Recording } from '../solver/recording.js';
import { useSlicing } from '../views/grid/slicing.js';
import type { Sheet } from '../views/map/sheet.js';
import { combined, sheetOfField } from './sheets.js';
import { pinnedIndex, usePinnedFrame, usePinnedRun } from './store.js';

/** The pinned run's quantity of this name at the scrubber's time, linear in time between its frames. */
export function usePinnedSheet(recording: Recording, name: string): Sheet | undefined {
  const pinned = usePinnedRun(recording);
  const straddle = usePinnedFrame(pinned, useFrame(recording));
  const slicing = useSlicing();
  return useMemo(() => {
    const index = pinned && pinnedIndex(pinned, name);
    if (!pinned || !straddle || index === undefined) return undefined;
    const [before, after, share] = straddle;
    const [first, second] = [before, after].map(({ field }) => sheetOfField(field, index, pinned.plan, slicing));
    return share === 0 ? first : combined(1 - share, first, share, second);
  }, [pinned, straddle, name, slicing]);
}
