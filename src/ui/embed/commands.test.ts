import { expect, test } from 'vitest';
import { isAddressed, readCommand } from './commands.js';

const SLIDERS = [
  { name: 'D', min: 0, max: 1, ranged: true },
  { name: 'k', min: 0, max: 2, ranged: false },
];
const read = (message, time = { from: 0, to: 2 }) => readCommand({ fluxion: 1, ...message }, SLIDERS, time);

test.each([
  { type: 'set', name: 'D', value: 1 },
  { type: 'set', name: 'k', value: -50 },
  { type: 'seek', t: 2 },
  { type: 'play' },
  { type: 'pause' },
  { type: 'hello' },
])('version 1 takes %j', (command) => {
  expect(read(command)).toEqual(command);
});

test.each([
  [{ type: 'set', name: 'E', value: 1 }, 'D, k'],
  [{ type: 'set', name: 'D', value: 2 }, '[0, 1]'],
  [{ type: 'set', name: 'k', value: NaN }, 'finite'],
  [{ type: 'set', name: 'k', value: '1' }, 'finite'],
  [{ type: 'seek', t: 3 }, '[0, 2]'],
  [{ type: 'run' }, 'set, play, pause'],
  [{ type: 'play', fluxion: '1' }, 'version 1'],
])('%j is refused with its cause', (command, words) => {
  expect(read(command)).toEqual({ type: 'error', message: expect.stringContaining(words) });
});

test('messages that are meant for others are left alone', () => {
  expect([null, 'play', { type: 'play' }].some(isAddressed)).toBe(false);
});
