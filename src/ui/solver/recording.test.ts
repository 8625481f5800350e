import { expect, test } from 'vitest';
import { atShare, callsForLogTime, shareOf, timelineOf } from '../playback/timeline.js';
import { nearestIndex, startRecording, withFrame } from './recording.js';

function record(times, { to = 1, budget, extra = false } = {}) {
  const empty = startRecording('', { time: times[0] === null ? undefined : { from: 0, to } });
  return times.reduce((recording, t) => withFrame(recording, { frame: { t }, bytes: 100, extra }, budget), empty);
}
const times = ({ frames }) => frames.map(({ at }) => at);
const upTo = (count, at) => Array.from({ length: count + 1 }, (_, i) => at(i));

test('frames stay in order of time, once each, when a pause has put one ahead', () => {
  expect(times(record([0, 0.5, 0.25, 0.5, 1]))).toEqual([0, 0.25, 0.5, 1]);
});

test('the frames of a steady problem are numbered', () => {
  expect(times(record([null, null, null]))).toEqual([1, 2, 3]);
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

test('time is logarithmic when the frames spread over decades, and only then', () => {
  const geometric = upTo(170, (i) => (i === 0 ? 0 : 4e-6 * 10 ** (i / 10)));
  expect(callsForLogTime(record(geometric, { to: 4e11 }))).toBe(true);
  expect(callsForLogTime(record(geometric, { to: 4e11, extra: true }))).toBe(false);
  expect(callsForLogTime(record([0, 1e-9, 1e-6, ...upTo(200, (i) => i / 200)]))).toBe(false);

  const timeline = timelineOf(record(geometric, { to: 4e11 }), undefined);
  expect(shareOf(timeline, atShare(timeline, 0.3))).toBeCloseTo(0.3, 12);
  expect(timelineOf(record(geometric, { to: 4e11 }), false)).toMatchObject({ from: 0, log: false });
});
