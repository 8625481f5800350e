import { expect, test } from 'vitest';
import { notchCount, notchOf, valueOf } from './scale.js';

test.each([
  { min: 0, max: 10, log: false },
  { min: -0.3, max: 0.7, log: false },
  { min: 1e-4, max: 1e-1, log: true },
  { min: 2e-15, max: 7e-15, log: false },
  { min: 300, max: 301, log: true },
  { min: 0.1, max: 0.7, log: false, step: 0.1 },
])('a slider over %o rises from end to end in short numbers', (range) => {
  const values = Array.from({ length: notchCount(range) + 1 }, (_, notch) => valueOf(range, notch));
  expect([values[0], values.at(-1)]).toEqual([range.min, range.max]);
  values.forEach((value, notch) => {
    expect(value).toBeGreaterThan(values[notch - 1] ?? -Infinity);
    expect(notchOf(range, value)).toBe(notch);
    expect(String(value).length).toBeLessThan(10);
  });
});

test('a logarithmic slider with a step gives only its multiples', () => {
  const range = { min: 1, max: 1000, log: true, step: 1 };
  for (let notch = 0; notch <= notchCount(range); notch++) expect(valueOf(range, notch) % 1).toBe(0);
});
