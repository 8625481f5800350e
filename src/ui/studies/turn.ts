/** Studies work only while the page's own solver rests. */
import { useDocument } from '../document/store.js';
import { isUnderWay, useRun } from '../solver/store.js';

/** Longer than the pauses within a drag of a slider. */
const CALM_MS = 250;

function isCalm(): boolean {
  const run = useRun.getState();
  const isCurrent = run.reviewedText === useDocument.getState().text && run.review?.plan !== undefined;
  return isCurrent && (run.paused || !isUnderWay(run));
}

/** Calls `listener` with true once the text is valid and its run has been at rest for a moment, and with false as that ends. */
export function followTurn(listener: (free: boolean) => void): void {
  let calm = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const look = (): void => {
    if (calm === isCalm()) return;
    calm = !calm;
    clearTimeout(timer);
    if (calm) timer = setTimeout(() => listener(true), CALM_MS);
    else listener(false);
  };
  useRun.subscribe(look);
  useDocument.subscribe(look);
  look();
}
