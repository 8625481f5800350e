import { useEffect, useRef, useState, type ComponentType } from 'react';
import type { Axis } from '../chart/axis.js';
import type { Cursor } from '../chart/Chart.js';
import type { Timeline } from '../playback/timeline.js';
import { nearestIndex, reached, type Recording } from '../solver/recording.js';

export interface ViewProps {
  readonly recording: Recording;
}

export interface View {
  readonly name: string;
  readonly Component: ComponentType<ViewProps>;
  /** It draws one quantity, which the user chooses among the unknowns and the `plot` lines. */
  readonly ofChosen?: boolean;
}

/** The views of one kind of field: the large one, and those that go beneath it. */
export interface FieldViews {
  readonly main: readonly View[];
  readonly more: readonly View[];
  /** The large one needs height as much as width, so the others go beside it. */
  readonly upright?: boolean;
}

export const ofChosen = (views: readonly View[]): View[] => views.map((view) => ({ ...view, ofChosen: true }));

export const viewIf = (wanted: unknown, name: string, Component: View['Component']): View[] =>
  wanted ? [{ name, Component }] : [];

const HISTORY_REDRAW_MS = 350;
/** How long the picture of the last text waits for that of a new one to be as full. */
const CATCH_UP_MS = 800;
/** Within that time it also waits for a slider to rest this long, which leaves the page to the main plot. */
const SLIDER_REST_MS = 200;

/**
 * For a picture of the whole run. It costs too much to draw again for every frame that arrives, and must not empty and
 * refill with each move of a slider.
 */
export function useSettled(recording: Recording): Recording {
  const [held, setHeld] = useState(recording);
  const times = useRef({ renewed: 0, text: recording.text, textChanged: 0, outdated: 0 });
  useEffect(() => {
    if (recording === held) return undefined;
    const now = performance.now();
    if (times.current.text === held.text) times.current.outdated = now;
    if (recording.text !== times.current.text) Object.assign(times.current, { text: recording.text, textChanged: now });
    const behind = !recording.outputs && reached(recording) < reached(held);
    const due = Math.max(
      times.current.renewed + HISTORY_REDRAW_MS,
      behind ? times.current.textChanged + CATCH_UP_MS : 0,
      Math.min(times.current.textChanged + SLIDER_REST_MS, times.current.outdated + CATCH_UP_MS),
    );
    const timer = setTimeout(() => {
      times.current.renewed = performance.now();
      setHeld(recording);
    }, due - now);
    return () => clearTimeout(timer);
  }, [recording, held]);
  return held;
}

export const timeAxis = ({ title, from, to, log, steady }: Timeline): Axis =>
  steady ? { title, range: [from - 0.5, to + 0.5], whole: true } : { title, range: [from, to], log };

/** A line at the time of the frame on show. */
export const timeCursor = ({ frames }: Recording, along: Cursor['along']): Cursor => ({
  along,
  place: (at) => frames[nearestIndex(frames, at)].at,
});
