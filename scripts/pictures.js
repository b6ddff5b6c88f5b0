// `npm run pictures`: draws the app icon and the README's screenshot again. The screenshot shows simulated signal.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { findChromium } from '../src-main/hosts/browser/find-chromium.ts';
import { serve } from '../test/support/cli.js';
import { ensureBuilt, ROOT } from './lib/checkout.js';

async function drawIcon(browser) {
  const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
  const svg = readFileSync(join(ROOT, 'resources/icons/icon.svg'), 'utf8');
  // macOS expects this much clear margin.
  await page.setContent(`<body style="margin: 100px">${svg}</body>`);
  await page.screenshot({ path: join(ROOT, 'resources/icons/icon.png'), omitBackground: true });
}

async function drawScreenshot(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(url);
  await page.getByRole('button', { name: 'Start a practice session' }).click();
  const keysByStep = { Consent: 'y\n', 'HAM-A before': `${'1'.repeat(14)}\n`, 'Get ready': '\n' };
  for (const [name, keys] of Object.entries(keysByStep)) {
    await page.getByRole('heading', { name }).waitFor();
    await page.keyboard.type(keys);
  }
  await page.getByText('Recording 0:33').waitFor({ timeout: 60_000 });
  await page.screenshot({ path: join(ROOT, 'docs/screenshot.png') });
}

ensureBuilt(process.execPath);
const workspace = mkdtempSync(join(tmpdir(), 'stillwave-pictures-'));
const host = await serve(workspace);
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  await drawIcon(browser);
  await drawScreenshot(browser, host.url);
} finally {
  await browser.close();
  await host.stop();
  rmSync(workspace, { recursive: true });
}
