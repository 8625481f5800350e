import { expose, transfer } from 'comlink';
import type { Attachments } from '../src/files/link.js';
import { run } from '../src/run/index.js';
import { buffersIn } from './outbox.js';
import type { BatchSink, SolverApi } from './protocol.js';
import { Pump } from './pump.js';

let page: BatchSink;
let files: Attachments | undefined;
let pump: Pump | undefined;

const send: BatchSink = (batch) => page(transfer(batch, [...buffersIn(batch.events)]));

function holdForLife(name: string): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    self.navigator.locks.request(name, () => new Promise(() => resolve(true))).catch(reject);
  }).catch(() => false);
}

const api: SolverApi = {
  connect(sink, lifeline) {
    page = sink;
    return holdForLife(lifeline);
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
};

expose(api);
