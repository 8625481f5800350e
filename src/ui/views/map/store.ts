import { createContext } from 'react';
import { create } from 'zustand';
import type { Plan } from '../../../run/events.js';
import { useDocument } from '../../document/store.js';
import { componentsOf, type Component } from '../unknowns.js';
import { between, shareIn, type Point, type Segment, type Sheet } from './sheet.js';

/** What the user has chosen. All the views of a field share it. */
interface MapState {
  readonly unknown: string | undefined;
  readonly meshShown: boolean;
  /** The colours span each frame's own values, not those of the run. */
  readonly fitted: boolean;
  /** The profile's line in shares of the bounding box, so that it outlives a change of the domain. */
  readonly line: Segment | undefined;
  /** The profile is on show, and so its line is too. */
  readonly profiling: boolean;
}

const UNTOUCHED = { unknown: undefined, meshShown: false, fitted: false, line: undefined };

export const useMap = create<MapState>(() => ({ ...UNTOUCHED, profiling: false }));

useDocument.subscribe(({ opening }, before) => opening !== before.opening && useMap.setState(UNTOUCHED));

/** The names that a view offers, where those are more than the unknowns of the run that it is given. */
export const Offered = createContext<readonly string[] | undefined>(undefined);

export function useUnknown(plan: Plan): Component {
  const chosen = useMap(({ unknown }) => unknown);
  const all = componentsOf(plan, true);
  return all.find(({ name }) => name === chosen) ?? all[0];
}

export function lineOn({ x, y, firstLine }: Sheet, line: Segment | undefined): Segment {
  const place = ([across, up]: Point): Point => [between(x.range, across), between(y.range, up)];
  return line ? [place(line[0]), place(line[1])] : firstLine;
}

export function moveLine({ x, y }: Sheet, [from, to]: Segment): void {
  const shares = (point: Point): Point => [shareIn(x.range, point[0]), shareIn(y.range, point[1])];
  useMap.setState({ line: [shares(from), shares(to)] });
}
