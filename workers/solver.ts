import { expose, transfer } from 'comlink';
import type { Attachments } from '../src/files/link.js';
import { run } from '../src/run/index.js';
import { buffersIn } from './outbox.js';
import type { BatchSink, SolverApi } from './protocol.js';
import { Pump } from './pump.js';

let page: BatchSink;
let files: Attachments | undefined;
let pump: Pump | undefined;

const PROGRESS_MS = 200;

const loadStudies = (): Promise<typeof import('../src/run/study/index.js')> => import('../src/run/study/index.js');

/** A smaller buffer is copied. That is as quick, and detaching any buffer slows the worker's loops for good. */
const HANDED_OVER_BYTES = 65536;

const send: BatchSink = (batch) =>
  page(
    transfer(
      batch,
      [...buffersIn(batch.events)].filter(({ byteLength }) => byteLength >= HANDED_OVER_BYTES),
    ),
  );

function holdForLife(name: string): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    self.navigator.locks.request(name, () => new Promise(() => resolve(true))).catch(reject);
  }).catch(() => false);
}

const api: SolverApi = {
  connect(sink, lifeline) {
    page = sink;
    return lifeline === undefined ? Promise.resolve(false) : holdForLife(lifeline);
  },
  attach(given) {
    files = given;
  },
  solve(number, text, stepwise) {
    pump?.stop();
    pump = new Pump(number, send, stepwise);
    return pump.drive(run(text, { frames: true, files }));
  },
  pause: () => pump?.pause(),
  resume: () => pump?.resume(),
  step: () => pump?.step(),
  stop: () => pump?.stop(),
  async trial(text, plan, index, before, onProgress) {
    const { runTrial, worthRunning } = await loadStudies();
    if (!worthRunning(plan.trials[index], before)) return { status: 'skipped' };
    const running = runTrial(text, plan, plan.trials[index], { files });
    for (let due = performance.now() + PROGRESS_MS; ;) {
      const next = await running.next();
      if (next.done) return next.value;
      if (performance.now() < due) continue;
      due = performance.now() + PROGRESS_MS;
      onProgress(next.value);
    }
  },
  tabulate: async (plan, results) => (await loadStudies()).tabulate(plan, results),
};

expose(api);
