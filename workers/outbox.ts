import type { Frame, RunEvent, StepEvent } from '../src/run/events.js';
import type { Batch, BatchEvent } from './protocol.js';

/** The first this many steps are all kept, then every second, every third, …: about 400 ln(n / 400) of n steps. */
const DENSE_STEPS = 400;
/** A step is kept whenever the run has come this much further, so that long late steps are not lost. */
const PROGRESS_GAP = 1 / 500;

/** The buffers of all typed arrays in a value made of plain data. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) buffersIn(part, found);
  }
  return found;
}

/** Gathers a run's events between two batches. */
export class Outbox {
  /** Memory held by the frames that wait here. */
  bytes = 0;
  private events: BatchEvent[] = [];
  private progress = 0;
  private checking = false;
  private steps = 0;
  private lastKept = { step: 0, progress: 0 };

  constructor(private readonly run: number) {}

  /** With `keep`, a step is not thinned out. */
  add(event: RunEvent, keep = false): void {
    if (event.type === 'step') return this.addStep(event, keep);
    if (event.type === 'frame') return this.addFrame(event.frame);
    if (event.type === 'checking') {
      this.checking = true;
      this.progress = event.progress;
      return;
    }
    if (event.type === 'pass') {
      this.checking = false;
      this.progress = this.steps = 0;
      this.lastKept = { step: 0, progress: 0 };
    }
    this.events.push(event);
  }

  private addFrame(frame: Frame): void {
    const waiting = this.events.at(-1);
    if (waiting?.type === 'frame' && waiting.frame.unfinished) {
      this.events.pop();
      this.bytes -= waiting.bytes;
    }
    const bytes = [...buffersIn(frame)].reduce((sum, buffer) => sum + buffer.byteLength, 0);
    this.bytes += bytes;
    this.events.push({ type: 'frame', frame, bytes });
  }

  take(resting: boolean): Batch {
    const { run, events, progress, checking, steps } = this;
    this.events = [];
    this.bytes = 0;
    return { run, events, progress, checking, steps, resting };
  }

  private addStep({ t, progress, stepSize, order, dofs }: StepEvent, keep: boolean): void {
    this.progress = progress;
    const step = ++this.steps;
    const due =
      step - this.lastKept.step >= step / DENSE_STEPS ||
      progress - this.lastKept.progress >= PROGRESS_GAP ||
      progress >= 1;
    if (t === null || !(due || keep)) return;
    this.lastKept = { step, progress };
    this.events.push({ type: 'sample', t, stepSize, order, dofs });
  }
}
