import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../index.js';

const folder = join(import.meta.dirname, '../../../public/examples');
const examples = readdirSync(folder).filter((name) => name.endsWith('.pde'));

test('the gallery has eight examples or more', () => {
  expect(examples.length).toBeGreaterThanOrEqual(8);
});

test.each(examples)('the example %s is solved', async (name) => {
  const { status, diagnostics, outputs } = await solve(readFileSync(join(folder, name), 'utf8'));
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(status).toBe('ok');
  expect(outputs.at(-1).estimate).toBeLessThan(Infinity);
});
