import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,workers,bin,bench,.ci}/**/*.test.{ts,tsx,js}'],
    // A guard against a hang, not a measure of speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
