import { tabShelf } from '../document/storage.js';
import { isUnderWay, useRun } from './store.js';

const KEY = 'fluxion.solving';

/**
 * Marks the tab while it solves, and returns whether the last page left that mark. A page that closes in good order takes
 * it away, so one that is found tells of a crash, which solving the same text at once would only repeat.
 */
export function startBlackBox(): boolean {
  const crashed = tabShelf.read(KEY) !== undefined;
  let marked = crashed;
  const mark = (solving: boolean): void => {
    if (solving === marked) return;
    marked = solving;
    if (solving) tabShelf.write(KEY, {});
    else tabShelf.remove(KEY);
  };
  const stop = useRun.subscribe((state) => mark(isUnderWay(state)));
  addEventListener('pagehide', ({ persisted }) => {
    if (!persisted) stop();
    mark(false);
  });
  return crashed;
}
