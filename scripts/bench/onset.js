// `npm run bench:onset`: how far a picture's stored marker lies from the frame in which Chromium presented it.
/* global document, window, MutationObserver */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import config from '../../playwright.config.js';
import { range } from '../../src-shared/numbers.ts';
import { connectApi } from '../../test/support/api-client.js';
import { serve } from '../../test/support/cli.js';
import { png } from '../../test/support/media.js';
import { ensureBuilt } from '../lib/checkout.js';
import { summary } from './summary.js';

const COUNT = 30;

/** In the page. Element Timing takes its time from the compositor, which Stillwave itself does not ask. */
function watchFrames() {
  window.presentedMs = [];
  new MutationObserver(() => document.querySelector('img')?.setAttribute('elementtiming', 'picture')).observe(
    document,
    { childList: true, subtree: true },
  );
  new PerformanceObserver((list) => {
    for (const { renderTime } of list.getEntries())
      window.presentedMs.push(performance.timeOrigin + renderTime);
  }).observe({ type: 'element' });
}

ensureBuilt(process.execPath);
const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
const host = await serve(folder);
const browser = await chromium.launch(config.use.launchOptions);
try {
  const [arrivals, ended] = [[], Promise.withResolvers()];
  let hasBegun = false;
  const { call, terminate } = await connectApi(host.url, ({ name, payload }) => {
    if (name === 'recorder') hasBegun = Boolean(payload.visit?.state.signalStarted);
    if (name === 'recorder' && payload.visit?.state.status === 'complete') ended.resolve(payload.visit);
    if (name === 'samples' && hasBegun)
      arrivals.push([
        performance.timeOrigin + performance.now(),
        payload.startSample + payload.block[0].length,
      ]);
  });
  const steps = [{ kind: 'ready', title: 'Ready', instruction: '' }];
  for (const at of range(COUNT)) {
    const { digest } = await call('media.add', { name: 'grey.png', bytes: png(8 * at, 1500) });
    const media = [{ digest, kind: 'picture', name: 'grey.png' }];
    steps.push({ kind: 'timed', title: 'Look', name: 'look', durationSec: 0.73, instruction: '', media });
  }
  const page = await browser.newPage({ viewport: config.use.viewport });
  await page.addInitScript(watchFrames);
  await page.goto(await call('screen.open'));
  await call('recording.connect', { device: 'none' });
  await call('recording.start', {
    participant: 'P01',
    protocol: { id: 'look', title: 'Look', description: '', situations: [], steps },
  });
  await page.waitForTimeout(2000);
  await call('recording.command', { type: 'next', stepIndex: 0 });
  const { annotations, phases, plan } = await ended.promise;
  terminate();

  const msOf = (sample) => (1000 * sample) / plan.sampleRateHz;
  // The block that arrived soonest places the session's clock.
  const zeroMs = Math.min(...arrivals.map(([atMs, sample]) => atMs - msOf(sample)));
  const presentedMs = (await page.evaluate(() => window.presentedMs)).map((atMs) => atMs - zeroMs);
  if (presentedMs.length !== COUNT || annotations.length !== COUNT)
    throw new Error(`${COUNT} pictures gave ${presentedMs.length} frames and ${annotations.length} markers.`);
  const errorsOf = (spans) =>
    spans.map(({ startSample }, at) => Math.abs(msOf(startSample) - presentedMs[at]));
  console.log(`From the marker to the frame: ${summary(errorsOf(annotations))}`);
  console.log(`From the start of the phase to the frame: ${summary(errorsOf(phases))}`);
} finally {
  await browser.close();
  await host.stop();
  rmSync(folder, { recursive: true });
}
