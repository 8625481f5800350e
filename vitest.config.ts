import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { assembly } from './bin/tasks/assembly.js';

/** The files that solve whole folders are short, but take longest: started last, they would run alone. */
class FoldersFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (/\/(cases|trial)\//.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [assembly()],
  test: {
    include: ['{src,workers,bin,bench,.ci}/**/*.test.{ts,tsx,js}'],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: Math.min(8, availableParallelism()),
    sequence: { sequencer: FoldersFirst },
    // A guard against a hang, not a measure of speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
