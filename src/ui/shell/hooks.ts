import { useLayoutEffect, useRef, useState, useSyncExternalStore, type RefObject } from 'react';

function mediaHook(query: string): () => boolean {
  const media = matchMedia(query);
  const subscribe = (listener: () => void): (() => void) => {
    media.addEventListener('change', listener);
    return () => media.removeEventListener('change', listener);
  };
  return function useMedia() {
    return useSyncExternalStore(subscribe, () => media.matches);
  };
}

/** Whether the page is one scrolling column, as on a phone. */
export const useNarrow = mediaHook('(max-width: 860px)');

/** Whether the top bar has room for a few icons only. */
export const useCramped = mediaHook('(max-width: 720px)');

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

/**
 * The landmark around the element that gets the returned ref, as the place for its menu. Left among the panels, a menu would lose
 * each click that falls over a divider.
 */
export function useLandmark(): [(element: HTMLElement | null) => void, Element | undefined] {
  const [element, setElement] = useState<HTMLElement | null>(null);
  return [setElement, element?.closest('main, .top-bar') ?? undefined];
}
