import type { ComponentType } from 'react';
import type { Axis } from '../chart/axis.js';
import type { Cursor } from '../chart/Chart.js';
import type { Timeline } from '../playback/timeline.js';
import { nearestIndex, type Recording } from '../solver/recording.js';
import { useThrottled } from '../shell/hooks.js';

export interface ViewProps {
  readonly recording: Recording;
}

export interface View {
  readonly name: string;
  readonly Component: ComponentType<ViewProps>;
}

/** The views of one kind of field: the large one, and those that go beneath it. */
export interface FieldViews {
  readonly main: readonly View[];
  readonly more: readonly View[];
}

const HISTORY_REDRAW_MS = 350;

/** For a picture of the whole run, which costs too much to draw again for every frame that arrives. */
export const useSettled = (recording: Recording): Recording => useThrottled(recording, HISTORY_REDRAW_MS);

export const timeAxis = ({ title, from, to, log, steady }: Timeline): Axis =>
  steady ? { title, range: [from - 0.5, to + 0.5], whole: true } : { title, range: [from, to], log };

/** A line at the time of the frame on show. */
export const timeCursor = ({ frames }: Recording, along: Cursor['along']): Cursor => ({
  along,
  place: (at) => frames[nearestIndex(frames, at)].at,
});
