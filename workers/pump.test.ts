import { describe, expect, test, vi } from 'vitest';
import { buffersIn, Outbox } from './outbox.js';
import { Pump } from './pump.js';

const frameAt = (t, numbers = 4) => ({ t, field: { kind: 'line', coefficients: new Float64Array(numbers) } });
const stepAt = (t, progress = 0) => ({
  type: 'step',
  t,
  progress,
  stepSize: 1,
  order: 1,
  dofs: 1,
  frame: () => frameAt(t),
});
const settle = (ms = 60) => new Promise((resolve) => setTimeout(resolve, ms));

/** Drives a run that goes on for `count` steps, each followed by `more(step)`. */
function drive({ count = Infinity, stepwise = false, answer = () => undefined, more = () => [] } = {}) {
  const seen = { steps: 0, closed: false, batches: [] };
  async function* run() {
    try {
      yield { type: 'pass' };
      while (seen.steps < count) yield* [stepAt(++seen.steps), ...more(seen.steps)];
      yield { type: 'done' };
    } finally {
      seen.closed = true;
    }
  }
  const pump = new Pump(7, (batch) => (seen.batches.push(batch), answer()), stepwise);
  const frames = () => seen.batches.flatMap(({ events }) => events.filter(({ type }) => type === 'frame'));
  return { pump, seen, frames, ended: pump.drive(run()) };
}

describe('the pump', () => {
  test('delivers every frame in order, and the end last', async () => {
    const { seen, frames, ended } = drive({ count: 500, more: (t) => [{ type: 'frame', frame: frameAt(t) }] });
    await ended;
    expect([...new Set(frames().map(({ frame }) => frame.t))]).toEqual(Array.from({ length: 500 }, (_, i) => i + 1));
    expect(seen.batches.at(-1)).toMatchObject({ run: 7, steps: 500 });
    expect(seen.batches.at(-1).events.at(-1).type).toBe('done');
  });

  test('sends the whole answer before its check begins', async () => {
    const sent = [];
    let beforeCheck;
    async function* run() {
      for (const t of [0.5, 1]) yield* [{ type: 'frame', frame: frameAt(t) }, stepAt(t, t)];
      beforeCheck = sent.filter(({ type }) => type === 'frame').map(({ frame }) => frame.t);
      yield { type: 'checking', progress: 0 };
    }
    await new Pump(1, ({ events }) => void sent.push(...events), false).drive(run());
    expect(beforeCheck).toEqual([0.5, 1]);
  });

  test('lets messages in during an endless run, shows it moving, and closes it on stop', async () => {
    const { pump, seen, frames, ended } = drive();
    await vi.waitFor(() => expect(frames().length).toBeGreaterThan(0), 20_000);
    pump.stop();
    await ended;
    expect(seen.closed).toBe(true);
  });

  test('rests after exactly one step for each request, with the frame of that step', async () => {
    const { pump, seen, frames, ended } = drive({ count: 10, stepwise: true });
    await settle();
    pump.step();
    pump.step();
    await settle();
    expect(seen.steps).toBe(3);
    expect(frames().at(-1).frame.t).toBe(3);
    expect(seen.batches.at(-1).resting).toBe(true);
    pump.resume();
    await ended;
    expect(seen.steps).toBe(10);
  });

  test('pauses, and can be stopped while it rests', async () => {
    const { pump, seen, ended } = drive();
    await settle();
    pump.pause();
    await settle();
    const { steps } = seen;
    await settle();
    expect(seen.steps).toBe(steps);
    pump.stop();
    await ended;
    expect(seen.closed).toBe(true);
  });

  test('steps a steady run grid by grid, and sends only the latest state of an unfinished one', async () => {
    const batches = [];
    async function* run() {
      for (const dofs of [9, 25]) {
        for (const unfinished of [true, true, false]) {
          yield { type: 'frame', frame: { t: null, field: { kind: 'grid' }, dofs, unfinished } };
        }
      }
    }
    const pump = new Pump(1, (batch) => void batches.push(batch), true);
    const ended = pump.drive(run());
    await vi.waitFor(() => expect(batches.at(-1)?.resting).toBe(true), 20_000);
    expect(batches.at(-1).events.map(({ frame }) => [frame.dofs, frame.unfinished])).toEqual([[9, false]]);
    pump.resume();
    await ended;
    expect(batches.flatMap(({ events }) => events).at(-1).frame).toMatchObject({ dofs: 25, unfinished: false });
  });

  test('holds the solver back while the page does not answer', async () => {
    const { pump, seen } = drive({
      answer: () => new Promise(() => undefined),
      more: (t) => [{ type: 'frame', frame: frameAt(t, 2 ** 17) }],
    });
    await settle(200);
    pump.stop();
    expect(seen.batches).toHaveLength(1);
    expect(seen.steps).toBeLessThan(seen.batches[0].steps + 20);
  });
});

describe('the outbox', () => {
  test('thins a million steps to a few thousand, and keeps the first and the last', () => {
    const outbox = new Outbox(1);
    for (let i = 1; i <= 1e6; i++) outbox.add(stepAt(i, i / 1e6));
    const { events, steps } = outbox.take(false);
    expect(steps).toBe(1e6);
    expect(events.length).toBeLessThan(4500);
    expect([events[0].t, events[399].t, events.at(-1).t]).toEqual([1, 400, 1e6]);
  });

  test('lists a shared buffer once, as a transfer demands', () => {
    const breaks = new Float64Array(3);
    expect(buffersIn([{ field: { breaks } }, { exact: { breaks: breaks.subarray(1) } }]).size).toBe(1);
  });
});
