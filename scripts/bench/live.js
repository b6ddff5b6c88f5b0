// `npm run bench:live`: the live view of simulated signal, 32 channels at 500 Hz, in Chromium, and the time to launch.
// It needs 3 GB in the temporary folder.
/* global window, requestAnimationFrame, MutationObserver, document */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import config from '../../playwright.config.js';
import { openCore } from '../../src-main/core.ts';
import { loadAssets } from '../../src-main/hosts/assets.ts';
import { startBrowserHost } from '../../src-main/hosts/browser/server.ts';
import { cliJson, serve } from '../../test/support/cli.js';
import { dataPath } from '../../test/support/data.js';
import { ensureBuilt, ROOT } from '../lib/checkout.js';
import { RATE_HZ, writeEdf } from './large-files.js';
import { megabytes, summary } from './summary.js';

const WATCHED_SEC = 30;
const HOURS = 8;
const SCRIPT_EVENTS = /^(FunctionCall|TimerFire|RunMicrotasks|EventDispatch|FireAnimationFrame)$/;
const nowMs = () => performance.timeOrigin + performance.now();

/** In the page. Notes when each frame of the traces has been painted, and its last sample. */
function watchFrames() {
  window.frames_ = [];
  const plot = document.querySelector('.live [data-end-sample]');
  new MutationObserver(() => {
    const endSample = Number(plot.dataset.endSample);
    console.timeStamp('frame');
    // A task that a frame's callback sets runs once that frame is painted.
    requestAnimationFrame(() =>
      setTimeout(() => window.frames_.push({ endSample, atMs: performance.timeOrigin + performance.now() })),
    );
  }).observe(plot, { attributeFilter: ['data-end-sample'] });
}

/** All the script that the page ran from each frame to the next. */
function scriptMsByFrame(events) {
  const marks = events.filter(({ name, args }) => name === 'TimeStamp' && args.data.message === 'frame');
  const timesMs = marks.map(() => 0);
  let busyUntil = 0;
  for (const { name, ts, dur = 0, pid, tid } of events.toSorted((a, b) => a.ts - b.ts)) {
    if (pid !== marks[0].pid || tid !== marks[0].tid || !SCRIPT_EVENTS.test(name) || ts + dur <= busyUntil)
      continue;
    const frame = marks.findIndex((mark) => mark.ts >= ts);
    if (frame > 0) timesMs[frame] += (ts + dur - Math.max(ts, busyUntil)) / 1000;
    busyUntil = ts + dur;
  }
  return timesMs.slice(1);
}

async function recordAt(core, page, device, speed) {
  await core.call('recording.connect', { device, speed });
  await core.call('recording.start', { participant: 'P01', protocol: 'free' });
  await page.getByText(/Recording \d/).waitFor();
}

async function measureDrawing(core, browser, page) {
  const arrivals = [];
  // The first 10 s fill the plot.
  await sleep(10_000);
  await page.evaluate(watchFrames);
  const unsubscribe = core.subscribe(({ name, payload }) => {
    if (name === 'samples')
      arrivals.push({ endSample: payload.startSample + payload.block[0].length, atMs: nowMs() });
  });
  await browser.startTracing(page, { categories: ['devtools.timeline', 'v8.execute'] });
  await sleep(1000 * WATCHED_SEC);
  unsubscribe();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const frames = await page.evaluate(() => window.frames_);
  const delaysMs = arrivals.map(
    ({ endSample, atMs }) => frames.find((one) => one.endSample >= endSample).atMs - atMs,
  );
  console.log(`From arrival to painting: ${summary(delaysMs)}`);
  console.log(`Script per frame: ${summary(scriptMsByFrame(traceEvents), 1)}`);
}

async function measureMemory(core, page) {
  const devtools = await page.context().newCDPSession(page);
  for (let hour = 1; hour <= HOURS; hour++) {
    for (;;) {
      const { visit } = await core.call('recording.status');
      if (visit.sampleCount >= hour * 3600 * RATE_HZ) break;
      await sleep(200);
    }
    await devtools.send('HeapProfiler.collectGarbage');
    globalThis.gc();
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    const { heapUsed, rss } = process.memoryUsage();
    console.log(
      `Hour ${hour}: the window holds ${megabytes(usedSize + backingStorageSize)}, the recorder ${megabytes(heapUsed)} (${megabytes(rss)} in all)`,
    );
  }
}

/** The host and then the browser, as `stillwave open` starts them, until a participant of DASPS can be clicked. */
async function measureLaunch(workspace) {
  await cliJson(workspace, 'import', dataPath('dasps.zip'));
  const timesMs = [];
  while (timesMs.length < 5) {
    const startMs = performance.now();
    const host = await serve(workspace);
    const browser = await chromium.launch(config.use.launchOptions);
    const page = await browser.newPage({ viewport: config.use.viewport });
    await page.goto(host.url);
    await page.getByRole('link', { name: 'S02' }).click();
    timesMs.push(performance.now() - startMs);
    await browser.close();
    await host.stop();
  }
  console.log(`From launch to a click: ${summary(timesMs)}`);
}

ensureBuilt(process.execPath);
const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
await measureLaunch(join(folder, 'dasps'));
const core = openCore(join(folder, 'workspace'));
const host = await startBrowserHost(core, loadAssets(join(ROOT, 'dist', 'renderer')), 0);
const browser = await chromium.launch(config.use.launchOptions);
try {
  const path = join(folder, 'night.edf');
  writeEdf(path, { durationSec: HOURS * 3600 + 600 });
  const page = await browser.newPage({ viewport: config.use.viewport });
  await page.goto(`${host.url}#/record`);
  await recordAt(core, page, `replay:${path}`, 1);
  await measureDrawing(core, browser, page);
  await core.call('recording.command', { type: 'stop' });
  await core.call('recording.dismiss');
  await recordAt(core, page, `replay:${path}`, 200);
  await measureMemory(core, page);
} finally {
  await browser.close();
  await host.close();
  await core.close();
  rmSync(folder, { recursive: true });
}
