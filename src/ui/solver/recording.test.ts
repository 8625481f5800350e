import { expect, test } from 'vitest';
import { atShare, callsForLogTime, shareOf, timelineOf } from '../playback/timeline.js';
import { nearestIndex, startRecording, withFrame } from './recording.js';

function record(times, { to = 1, budget, solution = Number } = {}) {
  const plan = { time: times[0] === null ? undefined : { from: 0, to }, unknowns: [{ name: 'u' }] };
  const field = (t) => ({ kind: 'line', breaks: [0, 1], components: 1, degree: 0, coefficients: [solution(t)] });
  const add = (recording, t) => withFrame(recording, { frame: { t, field: field(t) }, bytes: 100 }, budget);
  return times.reduce(add, startRecording('', plan));
}
const times = ({ frames }) => frames.map(({ at }) => at);
const upTo = (count, at) => Array.from({ length: count + 1 }, (_, i) => at(i));

test('frames stay in order of time, once each, when a pause has put one ahead', () => {
  expect(times(record([0, 0.5, 0.25, 0.5, 1]))).toEqual([0, 0.25, 0.5, 1]);
});

test('the frames of a steady problem are numbered', () => {
  expect(times(record([null, null, null]))).toEqual([1, 2, 3]);
});

test('a frame of an unfinished solve gives way to the next', () => {
  const add = (recording, unfinished) => withFrame(recording, { frame: { t: null, unfinished }, bytes: 100 });
  const { frames } = [true, true, false, false, true, true].reduce(add, startRecording('', {}));
  expect(frames.map(({ at, serial }) => [at, serial])).toEqual([
    [1, 3],
    [2, 4],
    [3, 6],
  ]);
});

test('over budget, frames are thinned evenly and the ends stay', () => {
  const kept = times(record(upTo(1000, Number), { budget: { bytes: 5000, count: 100 } }));
  expect(kept).toHaveLength(50);
  expect([kept[0], kept.at(-1)]).toEqual([0, 1000]);
  expect(Math.max(...kept.slice(1).map((t, i) => t - kept[i]))).toBeLessThan((2 * 1000) / 49);
});

test('the nearest frame is found inside and outside the span', () => {
  const { frames } = record([0, 0.4, 1]);
  expect([-1, 0.19, 0.21, 0.8, Infinity].map((at) => nearestIndex(frames, at))).toEqual([0, 0, 1, 2, 2]);
});

test('time is logarithmic when most of the change comes very early, and only then', () => {
  const geometric = upTo(170, (i) => (i === 0 ? 0 : 4e-6 * 10 ** (i / 10)));
  const run = (solution) => record(geometric, { to: 4e11, solution });
  expect(callsForLogTime(run((t) => 1 / (1 + t)))).toBe(true);
  expect(callsForLogTime(run((t) => Math.sqrt(t)))).toBe(false);
  expect(callsForLogTime(run((t) => 1 + 1e-9 / (1 + t)))).toBe(false);
  expect(callsForLogTime(run((t) => 1 / (1 + t) + Number(t > 1e11)))).toBe(false);

  const timeline = timelineOf(
    run((t) => 1 / (1 + t)),
    true,
  );
  expect(timeline.from).toBeGreaterThan(5e-4);
  expect(timeline.from).toBeLessThan(1.1e-3);
  expect(shareOf(timeline, atShare(timeline, 0.3))).toBeCloseTo(0.3, 12);
});
