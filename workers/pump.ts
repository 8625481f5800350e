import type { RunEvent, StepEvent } from '../src/run/events.js';
import { Outbox } from './outbox.js';
import type { BatchSink } from './protocol.js';

/** How long the solver runs before the worker reads its messages. */
const SLICE_MS = 10;
const BATCH_MS = 25;
/** The check waits this long for the page to draw the answer, since a machine may have no core to spare. */
const HEAD_START_MS = 30;
/** A run that gives no frame for this long is asked for one, so that the user sees it move. */
const LONGEST_STILL_MS = 250;
/** A picture of the plane is watched as a film, and its run is seldom ahead of playback. */
const FILM_STILL_MS = 25;
/** The solver works this many times as long as it took to make such a frame before it is asked for another. */
const WORK_PER_FRAME = 4;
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

/**
 * Whether a run may rest after this event: after a step in time, a refinement, or a step of the check. A pause does not
 * wait for the iterations on a mesh to end, but a single step does.
 */
const isRestingPlace = (event: RunEvent, pausing: boolean): boolean =>
  event.type === 'checking' ||
  (event.type === 'step' && event.t !== null) ||
  (event.type === 'frame' && event.frame.t === null && (pausing || !event.frame.unfinished));

const isPicture = (event: RunEvent): boolean => event.type === 'frame' && event.frame.field.kind !== 'line';

/** The end of a pass in time, or a steady picture. The check or the next grid may then keep the worker busy for seconds. */
const isAnswer = (event: RunEvent): boolean =>
  event.type === 'step'
    ? event.progress >= 1
    : isPicture(event) && event.type === 'frame' && event.frame.t === null && !event.frame.unfinished;

/** Drives one run in slices of time, and sends its events to the page in batches. */
export class Pump {
  private readonly outbox: Outbox;
  /** How many more resting places the run may reach. */
  private allowance: number;
  private pausing = false;
  private stopped = false;
  private wake: (() => void) | undefined;
  private unanswered: Promise<void> | undefined;
  private sentAt = -Infinity;
  private frameDue = Infinity;
  private stillMs = LONGEST_STILL_MS;
  private frameCostMs = 0;

  constructor(
    run: number,
    private readonly sink: BatchSink,
    stepwise: boolean,
  ) {
    this.outbox = new Outbox(run);
    this.allowance = stepwise ? 1 : Infinity;
  }

  pause(): void {
    this.pausing = true;
    this.allowance = Math.min(this.allowance, 1);
  }

  step(): void {
    this.pausing = false;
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
      const rests = isRestingPlace(event, this.pausing) && --this.allowance === 0;
      this.outbox.add(event, rests);
      if (isPicture(event)) this.stillMs = FILM_STILL_MS;
      if (event.type === 'frame' || event.type === 'pass') this.putOffFrame();
      // The review goes out at once: squiggles must not wait for a long first step.
      if (event.type === 'reviewed' && event.review.plan) this.send(false);
      if (rests) {
        if (event.type === 'step') this.snapshot(event);
        await this.rest();
      } else if (isAnswer(event)) {
        await this.unanswered;
        if (!this.stopped) this.send(false);
        await (event.type === 'step' ? new Promise((resolve) => setTimeout(resolve, HEAD_START_MS)) : readMessages());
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
    const began = performance.now();
    this.outbox.add({ type: 'frame', frame: step.frame() });
    this.frameCostMs = performance.now() - began;
    this.putOffFrame();
  }

  private putOffFrame(): void {
    this.frameDue = performance.now() + Math.max(this.stillMs, WORK_PER_FRAME * this.frameCostMs);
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
