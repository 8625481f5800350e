import { useLayoutEffect, useRef, useState, useSyncExternalStore, type RefObject } from 'react';

const narrow = matchMedia('(max-width: 860px)');

function onWidthChange(listener: () => void): () => void {
  narrow.addEventListener('change', listener);
  return () => narrow.removeEventListener('change', listener);
}

/** Whether the page is one scrolling column, as on a phone. */
export const useNarrow = (): boolean => useSyncExternalStore(onWidthChange, () => narrow.matches);

/** The size in pixels of the element that gets the returned ref. */
export function useSize(): [RefObject<HTMLDivElement | null>, { readonly width: number; readonly height: number }] {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, size];
}
