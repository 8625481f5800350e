import { create } from 'zustand';

/** For a text that gives no plot, or is slow to. */
const LONGEST_WAIT_MS = 1500;

/** True once the first plot is up. What is heavy and can wait loads then, so as not to compete with it. */
export const useFirstPlot = create<boolean>(() => false);

export const noteFirstPlot = (): void => useFirstPlot.setState(true);

setTimeout(noteFirstPlot, LONGEST_WAIT_MS);
