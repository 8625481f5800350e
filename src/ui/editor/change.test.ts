import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changeBetween, replacePlace } from './change.js';

test('the change between two texts turns one into the other, and splits no character', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', 'b', '\n', '𝑥', '𝑦', '🐥'), maxLength: 6 });
  fc.assert(
    fc.property(texts, texts, (before, after) => {
      const { start, end, text } = changeBetween(before, after);
      const parts = [before.slice(0, start), text, before.slice(end)];
      expect(parts.join('')).toBe(after);
      expect(parts.every((part) => part.isWellFormed())).toBe(true);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a place is replaced by its lines and columns', () => {
  expect(replacePlace('a\nu = sinn(x)\n', { line: 2, column: 5, endLine: 2, endColumn: 9 }, 'sin')).toBe(
    'a\nu = sin(x)\n',
  );
});
