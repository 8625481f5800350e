import { useMemo } from 'react';
import type { GridField } from '../../../field/field.js';
import type { Range } from '../../chart/range.js';
import { useFrame, useInBetween } from '../../playback/hooks.js';
import type { Recording } from '../../solver/recording.js';
import { runExtent } from '../extent.js';
import { useColourScale, type ColourScale } from '../map/colours.js';
import { useMap, useUnknown } from '../map/store.js';
import { blended, componentField, errorExtent, errorField, valueExtent } from './nodes.js';

export interface Shown {
  readonly name: string;
  /** Of one component. */
  readonly field: GridField;
  /** Its least and greatest value. */
  readonly extent: Range;
  readonly scale: ColourScale;
}

/**
 * The chosen unknown, or its error, at the scrubber's time, with the colours of the whole run. A `fluent` one is linear
 * in time between frames while it plays, so that it moves smoothly however long the solver's steps are.
 */
export function useShown(recording: Recording, { error = false, fluent = false } = {}): Shown {
  const { plan, frames } = recording;
  const frame = useFrame(recording);
  const { name, index, range, colour } = useUnknown(plan);
  // The error falls too fast from grid to grid for one scale to serve them all.
  const fitted = useMap((state) => state.fitted) || (error && !plan.time);
  const extentIn = error ? errorExtent : valueExtent;
  const [before, after, share = 0] = useInBetween(recording, fluent && !error) ?? [];
  const field = useMemo(() => {
    if (before && after) return blended(componentField(before.field, index), componentField(after.field, index), share);
    return error ? errorField(frame, index) : componentField(frame.field, index);
  }, [frame, before, after, share, index, error]);
  const lasting = useMemo(
    () => (fitted ? undefined : runExtent(frames, (other) => extentIn(other, index))),
    [frames, index, extentIn, fitted],
  );
  const extent = extentIn(frame, index);
  const look = error ? {} : { colour, range: fitted ? undefined : range };
  return { name, field, extent, scale: useColourScale(lasting ?? extent, error, look) };
}
