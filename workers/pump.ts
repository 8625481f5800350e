import type { RunEvent, StepEvent } from '../src/run/events.js';
import { Outbox } from './outbox.js';
import type { BatchSink } from './protocol.js';

/** How long the solver runs before the worker reads its messages. */
const SLICE_MS = 10;
const BATCH_MS = 40;
/** A run that gives no frame for this long is asked for one, so that the user sees it move. */
const LONGEST_STILL_MS = 250;
/** With this much waiting for a page that has not answered, the solver waits too. */
const BACKLOG_BYTES = 16 * 1024 * 1024;

/** Lets queued messages in. A timer would do, but nested timers are held back by 4 ms each. */
function readMessages(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(undefined);
  });
}

/** Whether a run may rest after this event: after a step in time, a refinement, or a step of the check. */
const isRestingPlace = (event: RunEvent): boolean =>
  event.type === 'checking' ||
  (event.type === 'step' && event.t !== null) ||
  (event.type === 'frame' && event.frame.t === null);

/** Drives one run in slices of time, and sends its events to the page in batches. */
export class Pump {
  private readonly outbox: Outbox;
  /** How many more resting places the run may reach. */
  private allowance: number;
  private stopped = false;
  private wake: (() => void) | undefined;
  private unanswered: Promise<void> | undefined;
  private sentAt = -Infinity;
  private frameDue = Infinity;

  constructor(
    run: number,
    private readonly sink: BatchSink,
    stepwise: boolean,
  ) {
    this.outbox = new Outbox(run);
    this.allowance = stepwise ? 1 : Infinity;
  }

  pause(): void {
    this.allowance = Math.min(this.allowance, 1);
  }

  step(): void {
    this.allowance = this.allowance === Infinity ? 1 : this.allowance + 1;
    this.wake?.();
  }

  resume(): void {
    this.allowance = Infinity;
    this.wake?.();
  }

  stop(): void {
    this.stopped = true;
    this.wake?.();
  }

  async drive(events: AsyncIterable<RunEvent>): Promise<void> {
    let sliceEnd = performance.now() + SLICE_MS;
    for await (const event of events) {
      if (this.stopped) return;
      const rests = isRestingPlace(event) && --this.allowance === 0;
      this.outbox.add(event, rests);
      if (event.type === 'frame' || event.type === 'pass') this.frameDue = performance.now() + LONGEST_STILL_MS;
      // The review goes out at once: squiggles must not wait for a long first step.
      if (event.type === 'reviewed' && event.review.plan) this.send(false);
      if (rests) {
        if (event.type === 'step') this.snapshot(event);
        await this.rest();
      } else if (performance.now() >= sliceEnd || this.outbox.bytes > BACKLOG_BYTES) {
        if (event.type === 'step' && performance.now() >= this.frameDue) this.snapshot(event);
        await this.endSlice();
      } else continue;
      if (this.stopped) return;
      sliceEnd = performance.now() + SLICE_MS;
    }
    await this.unanswered;
    if (!this.stopped) this.send(false);
    await this.unanswered;
  }

  private snapshot(step: StepEvent): void {
    if (step.t === null) return;
    this.outbox.add({ type: 'frame', frame: step.frame() });
    this.frameDue = performance.now() + LONGEST_STILL_MS;
  }

  private async endSlice(): Promise<void> {
    await readMessages();
    const full = this.outbox.bytes > BACKLOG_BYTES;
    if (full) await this.unanswered;
    const due = full || performance.now() - this.sentAt >= BATCH_MS;
    if (due && !this.stopped && !this.unanswered) this.send(false);
  }

  private async rest(): Promise<void> {
    await this.unanswered;
    if (!this.stopped) this.send(true);
    while (this.allowance === 0 && !this.stopped) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  private send(resting: boolean): void {
    this.sentAt = performance.now();
    this.unanswered = Promise.resolve(this.sink(this.outbox.take(resting))).then(() => (this.unanswered = undefined));
  }
}
