import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../index.js';

const folder = join(import.meta.dirname, '../../../public/examples');
const examples = readdirSync(folder).filter((name) => name.endsWith('.pde'));
const files = { get: (name) => readFileSync(join(folder, name)) };

test.each(examples)('the example %s is solved, and warns only if its note says so', async (name) => {
  const text = readFileSync(join(folder, name), 'utf8');
  const { status, diagnostics, outputs } = await solve(text, { files });
  expect(status).toBe('ok');
  expect(outputs.at(-1).estimate).toBeLessThan(Infinity);
  if (/^note .*The warning/m.test(text)) expect(diagnostics.map(({ severity }) => severity)).toContain('warning');
  else expect(diagnostics).toEqual([]);
});
