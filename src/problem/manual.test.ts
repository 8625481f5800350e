import { expect, test } from 'vitest';
import manual from '../../docs/language.md?raw';
import { analyse } from './index.js';

const examples = manual.split('```').filter((_, i) => i % 2 === 1);

test.each(examples)('the example of the manual %# is a valid problem', async (text) => {
  const { problem, diagnostics } = await analyse(text);
  expect(diagnostics).toEqual([]);
  expect(problem.equations).toHaveLength(problem.unknowns.length);
});
