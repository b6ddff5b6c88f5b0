// `npm run bench:study`: how soon Chromium shows Study, Data set and an edit, with 1,000 participants and 3,000 sessions.
/* global document, location, requestAnimationFrame */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import config from '../../playwright.config.js';
import { simulatedSession } from '../../src-main/simulation/cohort.ts';
import { DESIGNS } from '../../src-main/simulation/designs.ts';
import { storePlan } from '../../src-main/roster/save-plan.ts';
import { planSchema } from '../../src-shared/study/plan/plan.ts';
import { addWholeSession } from '../../src-main/store/whole-session.ts';
import { openWorkspace } from '../../src-main/store/workspace.ts';
import { range } from '../../src-shared/numbers.ts';
import { connectApi } from '../../test/support/api-client.js';
import { serve } from '../../test/support/cli.js';
import { ensureBuilt } from '../lib/checkout.js';
import { summary } from './summary.js';

const [PERSON_COUNT, VISIT_COUNT, EDIT_COUNT] = [1000, 3, 20];

function fill(folder) {
  const { db } = openWorkspace(folder);
  // The signal does not matter here, so one slow channel stands for it.
  const design = { ...DESIGNS[0], montage: { channels: ['AF3'], sampleRateHz: 4 } };
  const visits = range(design.size).map((at) => simulatedSession(design, at + 1, 1));
  db.transaction(() => {
    for (const at of range(PERSON_COUNT * VISIT_COUNT))
      addWholeSession(db, {
        ...visits[at % visits.length],
        uid: `bench:${at}`,
        participant: `P${Math.floor(at / VISIT_COUNT)}`,
        visitName: `V${at % VISIT_COUNT}`,
      });
    const planned = range(VISIT_COUNT).map((at) => ({
      name: `V${at}`,
      protocol: design.protocol.id,
      fromDay: at,
      toDay: at,
    }));
    storePlan(db, planSchema.parse({ title: 'Benchmark', visits: planned }));
  })();
  db.close();
}

/** In the page: the time at which the frame is painted in which `selector` first has this text. */
function shownAt({ selector, text }) {
  return new Promise((resolve) => {
    const look = () =>
      document.querySelector(selector)?.textContent.includes(text)
        ? setTimeout(() => resolve(Date.now()))
        : requestAnimationFrame(look);
    requestAnimationFrame(look);
  });
}

/** In the page: three rows a frame. */
async function scrollingFramesMs() {
  const frame = () => new Promise(requestAnimationFrame);
  const timesMs = [];
  for (let last = await frame(); timesMs.length < 300; last += timesMs.at(-1)) {
    document.querySelector('.visit-grid .scroll').scrollTop += 100;
    timesMs.push((await frame()) - last);
  }
  return timesMs;
}

ensureBuilt(process.execPath);
const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
fill(folder);
const host = await serve(folder);
const browser = await chromium.launch(config.use.launchOptions);
try {
  const page = await browser.newPage({ viewport: config.use.viewport });
  const timed = async (label, selector, text, act) => {
    const startMs = Date.now();
    await act();
    console.log(`${label}: ${(await page.evaluate(shownAt, { selector, text })) - startMs} ms`);
  };
  const show = (hash) => () => page.evaluate((wanted) => void (location.hash = wanted), hash);
  await timed('Starting the window', 'h1', '', () => page.goto(host.url, { waitUntil: 'commit' }));
  console.log('A frame while the grid of visits scrolls:', summary(await page.evaluate(scrollingFramesMs)));
  await timed('Opening a person', '.person h2', 'P500', show('#/participants?item=P500'));
  await timed('Opening the grid again', '.visit-grid tbody', 'P0', show('#/participants'));
  await timed('Opening Data set, 18,000 rows', '.study-table tbody', 'P0', show('#/data-set'));
  await timed('Opening Review', 'tbody', 'P', show('#/review'));
  await timed('Opening Data set again', '.study-table tbody', 'P0', show('#/data-set'));

  const api = await connectApi(host.url);
  const timesMs = [];
  for (const at of range(EDIT_COUNT)) {
    const [before, after] = at % 2 === 0 ? [null, 'severe'] : ['severe', null];
    const shown = page.evaluate(shownAt, {
      selector: `.study-table tbody tr[data-index="0"]:${after ? 'has' : 'not(:has'}(.badge)${after ? '' : ')'}`,
      text: '',
    });
    const startMs = Date.now();
    await api.call('review.edit', {
      id: 1,
      edits: [{ kind: 'label', target: '1', before, after }],
      reason: 'Benchmark',
    });
    timesMs.push((await shown) - startMs);
    await page.waitForTimeout(200);
  }
  console.log('An edit, until Data set shows it:', summary(timesMs));
  api.terminate();
} finally {
  await browser.close();
  await host.stop();
  rmSync(folder, { recursive: true });
}
