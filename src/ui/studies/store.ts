/** What the page knows of studies and of the pinned run. The code that makes them loads when a text first asks for one. */
import { useMemo } from 'react';
import { create } from 'zustand';
import type { Plan } from '../../run/events.js';
import type { StudyPlan, StudyTable, TrialResult } from '../../run/study/types.js';
import { useDocument } from '../document/store.js';
import { straddling, type Recording, type StoredFrame, type Straddle } from '../solver/recording.js';
import { useRun } from '../solver/store.js';
import { isPlotted, plottedOf } from '../views/plots/recording.js';

export interface StudyState {
  readonly plan: StudyPlan;
  /** It is number `which`, from 0, among the studies of its kind. */
  readonly which: number;
  /** `waiting`: for the main run. */
  readonly phase: 'waiting' | 'running' | 'stopped' | 'done';
  /** From 0 to 1. */
  readonly progress: number;
  /** By trial. */
  readonly results: readonly (TrialResult | undefined)[];
  readonly table?: StudyTable;
  /** The table is of an earlier text, and stays until this one's has rows. */
  readonly outdated: boolean;
  /** Why the table could not be made. */
  readonly fault?: string;
}

interface Studies {
  /** Those of the views, in the text's order. */
  readonly names: readonly string[];
  readonly byName: ReadonlyMap<string, StudyState>;
}

export const useStudies = create<Studies>(() => ({ names: [], byName: new Map() }));

export interface Pinned {
  /** Absent when nothing is pinned. */
  readonly label?: string;
  readonly recording?: Recording;
  /** Why it is not to be trusted, or not there. */
  readonly doubt?: string;
}

export const usePinned = create<Pinned>(() => ({}));

export const PINNED_VIEW = 'Pinned';

export const pinnedName = (name: string): string => `pinned ${name}`;

/** Whether two runs can be drawn on the same axes. */
export const isAlike = (a: Plan, b: Plan): boolean => a.space.length === b.space.length && !a.time === !b.time;

/** For a run of plots, the plots of the pinned run. */
export function usePinnedRun(shown: Recording): Recording | undefined {
  const pinned = usePinned(({ recording }) =>
    recording && isAlike(shown.plan, recording.plan) ? recording : undefined,
  );
  return pinned && isPlotted(shown) ? plottedOf(pinned) : pinned;
}

export function pinnedIndex({ plan }: Recording, name: string): number | undefined {
  const index = plan.unknowns.findIndex((unknown) => unknown.name === name);
  return index < 0 ? undefined : index;
}

/** The pinned run at a frame's time, if it came that far; in a steady problem, on its finest mesh. */
export function usePinnedFrame(pinned: Recording | undefined, { t }: StoredFrame): Straddle | undefined {
  return useMemo(
    () => pinned && straddling(pinned.frames, t ?? pinned.frames[pinned.frames.length - 1].at),
    [pinned, t],
  );
}

export const loadStudies = (): Promise<typeof import('./index.js')> => import('./index.js');

const stopWatching = useRun.subscribe(({ review }) => {
  if (!review?.studies?.length) return;
  stopWatching();
  void loadStudies();
});

useDocument.subscribe(({ opening }, before) => opening !== before.opening && usePinned.setState({}, true));
