import { useSyncExternalStore } from 'react';

const narrow = matchMedia('(max-width: 860px)');

function onWidthChange(listener: () => void): () => void {
  narrow.addEventListener('change', listener);
  return () => narrow.removeEventListener('change', listener);
}

/** Whether the page is one scrolling column, as on a phone. */
export const useNarrow = (): boolean => useSyncExternalStore(onWidthChange, () => narrow.matches);
