// `npm run bench:statistics`: how soon Chromium shows another result on eegmat, once its features are computed.
/* global requestAnimationFrame, document */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import config from '../../playwright.config.js';
import { range } from '../../src-shared/numbers.ts';
import { cliJson, serve } from '../../test/support/cli.js';
import { dataPath } from '../../test/support/data.js';
import { ensureBuilt } from '../lib/checkout.js';
import { summary } from './summary.js';

/** In the page: from the choice until the frame with another result is painted. */
function chooseTimed(select, index) {
  const shown = () => document.querySelector('.statistics-answer')?.textContent;
  const [before, startMs] = [shown(), performance.now()];
  select.selectedIndex = index;
  select.dispatchEvent(new Event('change', { bubbles: true }));
  return new Promise((resolve) => {
    const look = () =>
      shown() === before
        ? requestAnimationFrame(look)
        : setTimeout(() => resolve(performance.now() - startMs));
    requestAnimationFrame(look);
  });
}

ensureBuilt(process.execPath);
const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
await cliJson(folder, 'import', dataPath('eegmat.zip'));
const host = await serve(folder);
const browser = await chromium.launch(config.use.launchOptions);
try {
  const page = await browser.newPage({ viewport: config.use.viewport });
  const field = (label) => page.getByLabel(label, { exact: true });
  const time = async (title, label, indices) => {
    const timesMs = [];
    for (const at of range(10))
      timesMs.push(await field(label).evaluate(chooseTimed, indices[at % indices.length]));
    console.log(`${title}:`, summary(timesMs));
  };
  await page.goto(`${host.url}#/statistics`);
  await page.getByRole('button', { name: 'Compare' }).click();
  await field('Within people, by').selectOption({ label: 'Condition' });
  await field('Outcome').selectOption({ label: 'EEG: Band power (log)' });
  await page.getByRole('status').waitFor({ timeout: 120_000 });
  await time('Another test, 95 outcomes', 'Test', [1, 0]);
  await time('Another correction, clusters among them', 'Correction for many tests', [1, 2, 0]);
  await time('Another band', 'Band or measure', [1, 2, 3, 4, 0]);
  await field('Outcome').selectOption({ label: 'EEG: Spectrum, 1 to 30 Hz' });
  await page.getByText('Clusters with p below').waitFor({ timeout: 120_000 });
  await time('Another correction, 570 outcomes', 'Correction for many tests', [0, 1]);
  await time('To clusters and back, 570 outcomes', 'Correction for many tests', [2, 0]);
} finally {
  await browser.close();
  await host.stop();
  rmSync(folder, { recursive: true });
}
