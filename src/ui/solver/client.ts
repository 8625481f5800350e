import { proxy, wrap, type Remote } from 'comlink';
import type { Batch, SolverApi } from '../../../workers/protocol.js';
import type { Attachments } from '../../files/link.js';
import { wait } from '../wait.js';

/** A worker that takes longer to answer is inside a long step, and is terminated. */
const PATIENCE_MS = 150;

export interface SolverListener {
  batch(batch: Batch): void;
  crash(message: string): void;
}

interface Hand {
  readonly worker: Worker;
  readonly api: Remote<SolverApi>;
  /** Resolves once the worker has loaded. */
  readonly ready: Promise<void>;
  /** The run that it has been given and has not ended. */
  run?: number;
  /** The files that it holds. */
  files?: Attachments;
}

export const startWorker = (): Worker =>
  new Worker(new URL('../../../workers/solver.ts', import.meta.url), { type: 'module' });

/** The page's end of the solver: one worker at work, and a loaded spare to take over from it. */
export class SolverClient {
  private active: Hand | undefined;
  private spare: Hand | undefined;
  /** The number of the only run whose batches are wanted. */
  private wanted = 0;
  private stopping: Promise<void> | undefined;
  /** Resolves to the worker that has the wanted run, once it has. */
  private started: Promise<Hand | undefined> = Promise.resolve(undefined);

  constructor(private readonly listener: SolverListener) {}

  /** Supersedes the present run. */
  solve(text: string, files: Attachments, stepwise: boolean): void {
    this.stop();
    this.started = this.start(this.wanted, text, files, stepwise);
  }

  /** No batch of the present run is delivered after this call. */
  stop(): void {
    this.wanted++;
    if (this.active?.run !== undefined) this.stopping ??= this.halt(this.active);
  }

  steer(command: 'pause' | 'resume' | 'step'): void {
    void this.started.then((hand) => (hand === this.active ? hand?.api[command]() : undefined));
  }

  private async start(run: number, text: string, files: Attachments, stepwise: boolean): Promise<Hand | undefined> {
    await this.stopping;
    if (run !== this.wanted) return undefined;
    if (!this.active) [this.active, this.spare] = [this.spare ?? this.hire(), undefined];
    const hand = this.active;
    await hand.ready;
    if (run !== this.wanted) return undefined;
    hand.run = run;
    if (hand.files !== files) void hand.api.attach((hand.files = files));
    hand.api.solve(run, text, stepwise).then(
      () => hand.run === run && (hand.run = undefined),
      (fault: unknown) => run === this.wanted && this.lose(hand, fault instanceof Error ? fault.message : ''),
    );
    this.spare ??= this.hire();
    return hand;
  }

  private async halt(hand: Hand): Promise<void> {
    // The second wait lets in an answer that came while the page itself was busy.
    const timeUp = wait(PATIENCE_MS).then(() => wait(0));
    const answered = await Promise.race([hand.api.stop().then(() => true), timeUp]);
    if (answered) hand.run = undefined;
    else this.dismiss(hand);
    this.stopping = undefined;
  }

  private hire(): Hand {
    const worker = startWorker();
    const api = wrap<SolverApi>(worker);
    const deliver = (batch: Batch): void => {
      if (batch.run === this.wanted) this.listener.batch(batch);
    };
    const lifeline = `fluxion.solver.${crypto.getRandomValues(new Uint32Array(2)).join('-')}`;
    const ready = api.connect(proxy(deliver), lifeline).then((held) => {
      // A worker that is killed sends no event, but its lock comes free.
      if (held) void navigator.locks.request(lifeline, () => this.lose(hand, 'the browser ended it'));
    });
    const hand: Hand = { worker, api, ready };
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      this.lose(hand, event.message || 'its code could not be loaded');
    });
    return hand;
  }

  private lose(hand: Hand, message: string): void {
    const wasActive = hand === this.active;
    this.dismiss(hand);
    if (!wasActive || this.stopping) return;
    this.wanted++;
    this.listener.crash(message);
  }

  private dismiss(hand: Hand): void {
    hand.worker.terminate();
    if (hand === this.active) this.active = undefined;
    if (hand === this.spare) this.spare = undefined;
  }
}
