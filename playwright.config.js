import { defineConfig } from '@playwright/test';
import { findChromium } from './src-main/hosts/browser/find-chromium.ts';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.js',
  fullyParallel: true,
  workers: 3,
  forbidOnly: true,
  reporter: 'list',
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: {
    // The smallest window that Stillwave is designed for.
    viewport: { width: 1280, height: 720 },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: findChromium(), args: ['--disable-quic', '--disable-gpu'] },
  },
});
