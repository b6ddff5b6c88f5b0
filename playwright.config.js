import { existsSync } from 'node:fs';
import { defineConfig } from '@playwright/test';
import { findChromium } from './src-main/hosts/browser/find-chromium.ts';
import { HEADLESS_SHELL } from './scripts/lib/test-tools.js';
import { isSlowRun } from './test/support/slow.js';

const hasShell = !process.env.STILLWAVE_BROWSER && existsSync(HEADLESS_SHELL);
const executablePath = hasShell ? HEADLESS_SHELL : findChromium();

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.js',
  fullyParallel: true,
  // A test spends about half its time waiting on a clock.
  workers: 4,
  grepInvert: isSlowRun ? undefined : /@slow/,
  forbidOnly: true,
  // Node runs these files as they are. Passing them through Babel costs seconds in every worker.
  build: { external: ['**/*'] },
  reporter: 'list',
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: {
    // The smallest window that Stillwave is designed for.
    viewport: { width: 1280, height: 720 },
    // Without a graphics card, scrolling traces take most of a core. Tests of them ask for motion again.
    reducedMotion: 'reduce',
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath, args: ['--disable-quic', '--disable-gpu'] },
  },
});
