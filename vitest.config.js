import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // Limits that catch a hang. No test measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait on an emulator's clock, so there are more workers than cores.
    maxWorkers: availableParallelism() + 2,
  },
});
