import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // These guard against hangs on a busy machine. Speed is measured in test/bench.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['test/e2e/**'],
          maxWorkers: '100%',
        },
      },
      {
        extends: true,
        test: {
          name: 'browser',
          include: ['test/e2e/**/*.test.ts'],
          // A browser that draws in software takes every core, so these run last, and one at a time.
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          expect: { poll: { timeout: 60_000, interval: 100 } },
        },
      },
    ],
  },
});
