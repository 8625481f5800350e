import { create } from 'zustand';
import { isUnderWay, useRun } from '../solver/store.js';

/** For a text that is slow to give a plot. It counts from the solver's first answer, so a slow network is not hurried. */
const LONGEST_WAIT_MS = 4000;

/** True once the first plot is up, or none is coming. What is heavy and can wait loads then, so as not to compete with it. */
export const useFirstPlot = create<boolean>(() => false);

export const noteFirstPlot = (): void => useFirstPlot.setState(true);

export function afterFirstPlot(act: () => void): void {
  if (useFirstPlot.getState()) act();
  else useFirstPlot.subscribe(act);
}

const stopWatching = useRun.subscribe((state, before) => {
  if (!state.shown && !isUnderWay(state)) noteFirstPlot();
  else if (state.review && !before.review) setTimeout(noteFirstPlot, LONGEST_WAIT_MS);
});
afterFirstPlot(stopWatching);
