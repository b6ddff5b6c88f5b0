// `npm run bench:review [-- WORKSPACE]`: how soon Review draws an 8-hour recording in Chromium. It needs 5 GB in the
// temporary folder. A workspace that is named is kept, so that a second run need not import again.
/* global window, location, requestAnimationFrame, CanvasRenderingContext2D */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import config from '../../playwright.config.js';
import { cliJson, serve } from '../../test/support/cli.js';
import { ensureBuilt } from '../lib/checkout.js';
import { CHANNELS, RATE_HZ, writeEdf } from './large-files.js';
import { megabytes, summary } from './summary.js';

const DURATION_SEC = 8 * 3600;
const PAGE_COUNT = 40;

/** In the page. `drawn` resolves after the next frame with new traces, with the time since the last key or link. */
function watchDrawing() {
  let startMs, resolve;
  for (const type of ['keydown', 'hashchange'])
    window.addEventListener(type, ({ timeStamp }) => (startMs = timeStamp), true);
  window.expectDrawing = () => void (window.drawn = new Promise((done) => (resolve = done)));
  // The times on the axis tell a new page from the old one drawn again.
  const { clearRect, fillText } = CanvasRenderingContext2D.prototype;
  let [times, lastTimes] = ['', ''];
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    fillText.call(this, text, ...place);
    if (/^[\d:]+$/.test(text) && this.canvas.closest('.page-traces')) times += text;
  };
  CanvasRenderingContext2D.prototype.clearRect = function (...area) {
    clearRect.apply(this, area);
    if (!this.canvas.closest('.page-traces')) return;
    times = '';
    requestAnimationFrame(() => {
      if (times === lastTimes) return;
      lastTimes = times;
      // A task that a frame's callback sets runs once that frame is painted.
      setTimeout(() => resolve(performance.now() - startMs));
    });
  };
}

async function measure(browser, url, id) {
  const page = await browser.newPage({ viewport: config.use.viewport });
  await page.addInitScript(watchDrawing);
  await page.goto(`${url}#/review`);
  await page.getByRole('table').waitFor();
  const timed = async (act) => {
    await page.evaluate(() => window.expectDrawing());
    await act();
    const ms = await page.evaluate(() => window.drawn);
    // A reader's pace, five pages a second.
    await page.waitForTimeout(200);
    return ms;
  };
  const paged = async (keyAt) => {
    const timesMs = [];
    for (let turn = 0; turn < PAGE_COUNT; turn++)
      timesMs.push(await timed(() => page.keyboard.press(keyAt(turn))));
    return summary(timesMs);
  };
  const openMs = await timed(() => page.evaluate((item) => (location.hash = `/review?item=${item}`), id));
  console.log(await page.locator('.page-traces .plot').getAttribute('aria-label'));
  console.log(`Opening: ${openMs.toFixed(0)} ms`);
  console.log(`Next page: ${await paged(() => 'PageDown')}`);
  console.log(`From end to end: ${await paged((turn) => (turn % 2 ? 'Control+Home' : 'Control+End'))}`);
  await page.getByRole('button', { name: 'Spectrum', exact: true }).click();
  console.log(`Next page, beside the spectrum: ${await paged(() => 'PageDown')}`);
  const devtools = await page.context().newCDPSession(page);
  const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
  const wholeBytes = 4 * CHANNELS.length * RATE_HZ * DURATION_SEC;
  console.log(
    `The window holds ${megabytes(usedSize + backingStorageSize)}; the samples are ${megabytes(wholeBytes)}`,
  );
}

ensureBuilt(process.execPath);
const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
const workspace = process.argv[2] ?? join(folder, 'workspace');
let host, browser;
try {
  let id = (await cliJson(workspace, 'sessions')).find(({ durationSec }) => durationSec === DURATION_SEC)?.id;
  if (id === undefined) {
    const path = join(folder, 'night.edf');
    writeEdf(path, { durationSec: DURATION_SEC });
    [id] = (await cliJson(workspace, 'import', path)).sessions;
  }
  host = await serve(workspace);
  browser = await chromium.launch(config.use.launchOptions);
  await measure(browser, host.url, id);
} finally {
  await browser?.close();
  await host?.stop();
  rmSync(folder, { recursive: true });
}
