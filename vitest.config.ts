import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    // These guard against hangs on a busy machine. Speed is measured in test/bench.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
