import { useEffect, useRef, useState, useSyncExternalStore } from 'react';

const narrow = matchMedia('(max-width: 860px)');

function onWidthChange(listener: () => void): () => void {
  narrow.addEventListener('change', listener);
  return () => narrow.removeEventListener('change', listener);
}

/** Whether the page is one scrolling column, as on a phone. */
export const useNarrow = (): boolean => useSyncExternalStore(onWidthChange, () => narrow.matches);

/** The latest value, but renewed at most once in `ms`. */
export function useThrottled<Value>(value: Value, ms: number): Value {
  const [held, setHeld] = useState(value);
  const renewedAt = useRef(0);
  useEffect(() => {
    if (value === held) return undefined;
    const renew = (): void => {
      renewedAt.current = performance.now();
      setHeld(value);
    };
    const timer = setTimeout(renew, renewedAt.current + ms - performance.now());
    return () => clearTimeout(timer);
  }, [value, held, ms]);
  return held;
}
