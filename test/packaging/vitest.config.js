// These take minutes, and one needs the registry, so `npm test` leaves them to commands of their own.
import { defineConfig } from 'vitest/config';

const LIMIT_MS = 20 * 60_000;

export default defineConfig({
  test: {
    dir: import.meta.dirname,
    include: ['*.check.js'],
    setupFiles: ['test/support/setup.js'],
    testTimeout: LIMIT_MS,
    hookTimeout: LIMIT_MS,
    reporters: 'verbose',
  },
});
