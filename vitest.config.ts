import { defineConfig } from 'vitest/config';
import { assembly } from './bin/tasks/assembly.js';

export default defineConfig({
  plugins: [assembly()],
  test: {
    include: ['{src,workers,bin,bench,.ci}/**/*.test.{ts,tsx,js}'],
    // A guard against a hang, not a measure of speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
