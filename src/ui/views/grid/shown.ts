import { useMemo } from 'react';
import type { GridField } from '../../../field/field.js';
import type { Range } from '../../chart/range.js';
import { useFrame } from '../../playback/hooks.js';
import type { Recording } from '../../solver/recording.js';
import { lastingExtent } from '../extent.js';
import { useColourScale, type ColourScale } from '../map/colours.js';
import { useMap, useUnknown } from '../map/store.js';
import { componentField, errorExtent, errorField, valueExtent } from './nodes.js';

export interface Shown {
  readonly name: string;
  /** Of one component. */
  readonly field: GridField;
  /** Its least and greatest value. */
  readonly extent: Range;
  readonly scale: ColourScale;
}

/** The chosen unknown, or its error, at the scrubber's time, with the colours of the whole run. */
export function useShown(recording: Recording, error = false): Shown {
  const { plan, frames } = recording;
  const frame = useFrame(recording);
  const { name, index } = useUnknown(plan);
  // The error falls too fast from grid to grid for one scale to serve them all.
  const fitted = useMap((state) => state.fitted) || (error && !plan.time);
  const extentIn = error ? errorExtent : valueExtent;
  const field = useMemo(
    () => (error ? errorField(frame, index) : componentField(frame.field, index)),
    [frame, index, error],
  );
  const lasting = useMemo(
    () => (fitted ? undefined : lastingExtent(frames, (other) => extentIn(other, index))),
    [frames, index, extentIn, fitted],
  );
  const extent = extentIn(frame, index);
  return { name, field, extent, scale: useColourScale(lasting ?? extent, error) };
}
