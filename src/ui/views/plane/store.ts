import { useMemo } from 'react';
import { create } from 'zustand';
import type { PlaneField } from '../../../field/field.js';
import type { SharedView } from '../../../files/view.js';
import type { Range } from '../../chart/range.js';
import { useDocument } from '../../document/store.js';
import { useFrame } from '../../playback/hooks.js';
import type { Recording } from '../../solver/recording.js';
import { runExtent } from '../extent.js';
import { useColourScale, type ColourScale } from '../map/colours.js';
import { useMap, useUnknown } from '../map/store.js';
import type { Component } from '../unknowns.js';
import { asPlane, errorExtent, errorField, valueExtent } from './cells.js';

/** As links have them. */
export const ARROWS = { none: 0, gradient: 1, flux: -1, flow: 2 } as const;

interface PlaneState {
  /** One of `ARROWS`. Until the user chooses, a flow is shown if there is one, and so is a continuous region. */
  readonly arrows: number | undefined;
  readonly colouring: SharedView['colouring'];
}

const UNTOUCHED: PlaneState = { arrows: undefined, colouring: undefined };

export const usePlane = create<PlaneState>(() => UNTOUCHED);

useDocument.subscribe(({ opening }, before) => opening !== before.opening && usePlane.setState(UNTOUCHED));

interface Shown extends Component {
  readonly field: PlaneField;
  readonly extent: Range;
  readonly scale: ColourScale;
}

/** The chosen unknown, or its error, at the scrubber's time, with the colours of the whole run. */
export function useShown(recording: Recording, error = false): Shown {
  const { plan, frames } = recording;
  const frame = useFrame(recording);
  const unknown = useUnknown(plan);
  const { index } = unknown;
  // The error falls too fast from mesh to mesh for one scale to serve them all.
  const fitted = useMap((state) => state.fitted) || (error && !plan.time);
  const extentIn = error ? errorExtent : valueExtent;
  const field = useMemo(() => (error ? errorField(frame) : asPlane(frame.field)), [frame, error]);
  const lasting = useMemo(
    () => (fitted ? undefined : runExtent(frames, (other) => extentIn(other, index))),
    [frames, index, extentIn, fitted],
  );
  const extent = extentIn(frame, index);
  const look = error ? {} : { colour: unknown.colour, range: fitted ? undefined : unknown.range };
  return { ...unknown, field, extent, scale: useColourScale(lasting ?? extent, error, look) };
}
