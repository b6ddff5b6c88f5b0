// `npm run bench:cohort`: how soon Chromium shows Cohort with every session's quality, for 230 people simulated from DASPS.
/* global document */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import config from '../../playwright.config.js';
import { cliJson, serve } from '../../test/support/cli.js';
import { dataPath } from '../../test/support/data.js';
import { ensureBuilt } from '../lib/checkout.js';
import { summary } from './summary.js';
import { addTenfold } from './tenfold.js';

/** In a new window of a new process, so that nothing is remembered but what is on disk. */
async function openingMs(browser, folder) {
  const host = await serve(folder);
  const page = await browser.newPage({ viewport: config.use.viewport });
  try {
    await page.goto(`${host.url}#/data-set`);
    await page.getByLabel('Data', { exact: true }).selectOption({ label: 'Simulated' });
    await page.getByText('from 230 participants').waitFor();
    const startMs = performance.now();
    await page.getByRole('button', { name: 'Cohort' }).click();
    await page.waitForFunction(() => document.querySelector('table[aria-label="Signal quality"]'), null, {
      timeout: 120_000,
    });
    return performance.now() - startMs;
  } finally {
    await page.close();
    await host.stop();
  }
}

ensureBuilt(process.execPath);
const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
await cliJson(folder, 'import', dataPath('dasps.zip'));
addTenfold(folder);
const browser = await chromium.launch(config.use.launchOptions);
try {
  const timesMs = [];
  while (timesMs.length < 6) timesMs.push(await openingMs(browser, folder));
  const [firstMs, ...later] = timesMs;
  console.log(`The first time, which reads all the signal: ${firstMs.toFixed(0)} ms`);
  console.log(
    `After that: ${summary(later)}; ${(firstMs / Math.max(...later)).toFixed(0)} times as fast at least`,
  );
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
