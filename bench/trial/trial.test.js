import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { isWellEstimated, judge, METHODS } from './judge.js';
import { sampleOf } from './problems.js';

const samples = Array.from({ length: 48 }, (_, seed) => sampleOf(seed));

test('random problems with no method line are within tolerance, and well estimated', async () => {
  const judgements = [];
  for (const sample of samples) judgements.push({ seed: sample.seed, ...judge(sample, await solve(sample.text)) });
  expect(judgements.filter(({ outcome }) => outcome !== 'within')).toEqual([]);
  expect(judgements.filter(isWellEstimated).length).toBeGreaterThanOrEqual(0.95 * samples.length);
});

test.each(METHODS[1])('%s is never silently wrong', async (method) => {
  const outcomes = [];
  for (const sample of samples
    .filter(({ dimension, tolerance }) => dimension === 1 && tolerance.relative >= 1e-4)
    .slice(0, 10))
    outcomes.push(judge(sample, await solve(`${sample.text}method ${method}`)).outcome);
  expect(outcomes).toContain('within');
  expect(outcomes.filter((outcome) => outcome === 'silently wrong' || outcome === 'crashed')).toEqual([]);
});

test('an error as large as the solution is caught', async () => {
  const [sample] = samples;
  const result = await solve(sample.text);
  const wrong = {
    ...result,
    diagnostics: [],
    outputs: result.outputs.map((output) => ({
      ...output,
      errors: { u: { l2: output.reports.peak_u * Math.sqrt(output.reports.volume) } },
    })),
  };
  expect(judge(sample, wrong).outcome).toBe('silently wrong');
});
