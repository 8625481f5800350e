/** `page`: the whole page went down during the run, as it does when a worker's heap is full. */
export type CrashCause = 'memory' | 'loading' | 'page' | 'other';

/** From the browsers' own words. */
export function causeOf(message: string): CrashCause {
  if (/imported module|module script|could not be loaded/i.test(message)) return 'loading';
  if (/allocation|allocate|memory|invalid (typed )?array (buffer )?length/i.test(message)) return 'memory';
  return 'other';
}

const SMALLER = 'Your text is safe. Ask for less, with a larger tol, a coarser mesh or a shorter time';

export function explainCrash(cause: CrashCause, message: string): { headline: string; detail: string } {
  if (cause === 'memory') return { headline: 'The solver ran out of memory.', detail: `${SMALLER}.` };
  if (cause === 'page') {
    return {
      headline: 'The page went down during this run, perhaps for lack of memory.',
      detail: `${SMALLER}, or press Run to try again.`,
    };
  }
  if (cause === 'loading') {
    return {
      headline: 'The solver could not be loaded.',
      detail: 'Your text is safe, and is solved when the connection is back. If you are online, reload the page.',
    };
  }
  return {
    headline: 'The solver crashed.',
    detail: `It has been replaced, and your text is safe. Press Run to try again.${message && ` (${message})`}`,
  };
}
