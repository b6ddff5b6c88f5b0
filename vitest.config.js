import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** Tests that only compute. They mock nothing, so Node can run them as they are, many files to a process. */
const PURE = ['test/shared/**/*.test.js', 'test/reference/**/*.test.js'];

/** Files that wait on a clock or run for long start first, and short ones fill the end. */
const FIRST = ['/test/main/cli/', '/test/main/recording/', '/test/main/devices/', '/test/scripts/'];

class LongFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => [...FIRST, ''].findIndex((part) => moduleId.includes(part));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

const common = {
  setupFiles: ['test/support/setup.js'],
  // Limits that catch a hang. No test measures speed.
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  test: {
    // Many tests wait on an emulator's clock, so there are more workers than cores.
    maxWorkers: availableParallelism() + 2,
    globalSetup: 'scripts/lib/build-native.js',
    sequence: { sequencer: LongFirst },
    projects: [
      { test: { ...common, name: 'isolated', include: ['test/**/*.test.js'], exclude: PURE } },
      {
        test: {
          ...common,
          name: 'pure',
          include: PURE,
          isolate: false,
          experimental: { viteModuleRunner: false },
        },
      },
    ],
  },
});
