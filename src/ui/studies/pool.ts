import { wrap, type Remote } from 'comlink';
import type { SolverApi } from '../../../workers/protocol.js';
import type { Attachments } from '../../files/link.js';
import { startWorker } from '../solver/client.js';

/** One core is left to the page and its own solver. Past eight workers, memory runs short before cores do. */
export const POOL_SIZE = Math.max(1, Math.min(8, (navigator.hardwareConcurrency || 2) - 1));
/** An idle worker is kept this long, for its warm code. */
const IDLE_MS = 30_000;

interface Hand {
  readonly worker: Worker;
  readonly api: Remote<SolverApi>;
  files?: Attachments;
  dismissal?: ReturnType<typeof setTimeout>;
}

const idle = new Set<Hand>();

function hire(): Hand {
  const worker = startWorker();
  return { worker, api: wrap<SolverApi>(worker) };
}

/**
 * Gives `work` a worker to itself. On `signal` the worker is terminated, which frees its core at once, and the promise is
 * rejected with the signal's reason. The caller keeps to `POOL_SIZE`.
 */
export async function onWorker<T>(
  files: Attachments | undefined,
  signal: AbortSignal,
  work: (api: Remote<SolverApi>) => Promise<T>,
): Promise<T> {
  const [hand = hire()] = idle;
  idle.delete(hand);
  clearTimeout(hand.dismissal);
  const listening = new AbortController();
  const lost = new Promise<never>((_, reject) => {
    const onError = (event: ErrorEvent): void => {
      event.preventDefault();
      reject(new Error(event.message || 'Its code could not be loaded.'));
    };
    signal.addEventListener('abort', () => reject(signal.reason), { signal: listening.signal });
    hand.worker.addEventListener('error', onError, { signal: listening.signal });
  });
  try {
    if (files && hand.files !== files) void hand.api.attach((hand.files = files));
    const outcome = await Promise.race([work(hand.api), lost]);
    idle.add(hand);
    hand.dismissal = setTimeout(() => idle.delete(hand) && hand.worker.terminate(), IDLE_MS);
    return outcome;
  } catch (fault) {
    hand.worker.terminate();
    throw fault;
  } finally {
    listening.abort();
  }
}

export const messageOf = (fault: unknown): string => (fault instanceof Error ? fault.message : String(fault));
