import { expose, transfer } from 'comlink';
import { run } from '../src/run/index.js';
import { buffersIn } from './outbox.js';
import type { BatchSink, SolverApi } from './protocol.js';
import { Pump } from './pump.js';

let page: BatchSink;
let pump: Pump | undefined;

const send: BatchSink = (batch) => page(transfer(batch, [...buffersIn(batch.events)]));

const api: SolverApi = {
  connect(sink) {
    page = sink;
  },
  solve(number, text, stepwise) {
    pump?.stop();
    pump = new Pump(number, send, stepwise);
    return pump.drive(run(text, { frames: true }));
  },
  pause: () => pump?.pause(),
  resume: () => pump?.resume(),
  step: () => pump?.step(),
  stop: () => pump?.stop(),
};

expose(api);
