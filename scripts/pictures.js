// `npm run pictures`: draws the app icon and the manual's screenshots again. The screenshots show simulated data.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import config from '../playwright.config.js';
import { cliJson, serve } from '../test/support/cli.js';
import { ensureBuilt, ROOT } from './lib/checkout.js';

async function drawIcon(browser) {
  const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
  const svg = readFileSync(join(ROOT, 'resources/icons/icon.svg'), 'utf8');
  // macOS expects this much clear margin.
  await page.setContent(`<body style="margin: 100px">${svg}</body>`);
  await page.screenshot({ path: join(ROOT, 'resources/icons/icon.png'), omitBackground: true });
}

function save(page, name) {
  return page.screenshot({ path: join(ROOT, 'docs/pictures', `${name}.png`) });
}

async function drawReview(page) {
  await page.getByRole('link', { name: 'Data set' }).click();
  await page.getByRole('link', { name: 'SIM-01' }).first().click();
  await page.locator('.trace-layer').waitFor();
  // Denser traces would take the picture past 200 KB.
  await page.getByLabel('Scale').selectOption({ label: '200 µV' });
  await page.getByLabel('Page', { exact: true }).selectOption({ label: '5 s' });
  await page.mouse.move(0, 0);
  // Nothing says when the traces have been painted.
  await page.waitForTimeout(2000);
  await save(page, 'review');
}

async function drawResult(page) {
  for (const name of ['Analysis', 'Models']) await page.getByRole('link', { name, exact: true }).click();
  await page.getByLabel('Recipe').selectOption({ label: 'Theta, alpha and beta power, linear SVM' });
  await page.getByLabel('Labels').selectOption({ label: 'SAM, graded' });
  await page.getByRole('button', { name: 'Evaluate on 8 simulated sessions' }).click();
  for (const split of ['trials', 'epochs'])
    await page.getByRole('link', { name: `Shuffled ${split} (optimistic)` }).waitFor();
  await page.mouse.move(0, 0);
  await save(page, 'result');
}

async function drawVisit(page) {
  await page.getByRole('link', { name: 'Record' }).click();
  await page.getByRole('button', { name: 'Start a practice session' }).click();
  const keysByStep = { Consent: 'y\n', 'HAM-A before': `${'1'.repeat(14)}\n`, 'Get ready': '\n' };
  for (const [name, keys] of Object.entries(keysByStep)) {
    await page.getByRole('heading', { name }).waitFor();
    // The same key again at once would count as a double press.
    await page.waitForTimeout(600);
    await page.keyboard.type(keys);
  }
  await page.getByText(/Recording 0:3[3-9]/).waitFor();
  await save(page, 'visit');
}

async function drawCourse(page) {
  await page.evaluate("location.hash = '/participants?item=SIM-C01'");
  await page.getByRole('table', { name: 'Ladder' }).waitFor();
  await save(page, 'course');
}

async function drawExposure(page) {
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  await press('New visit');
  await page.getByLabel('Speed').selectOption({ label: '25×' });
  for (const name of ['Connect', 'Start session']) await press(name);
  await page.getByRole('heading', { name: 'Consent' }).waitFor();
  await page.keyboard.type('y\n');
  await page.getByRole('heading', { name: 'GAD-7' }).waitFor();
  for (const name of ['Skip', 'Start recording']) await press(name);
  await page.getByRole('radio', { name: /opinion/ }).click();
  await press('Begin the exposure');
  for (const rating of [30, 40, 30, 25]) {
    await page.getByText('How much distress now?').waitFor();
    await page.keyboard.type(`${rating}\n`);
    await page.getByText('How much distress now?').waitFor({ state: 'hidden' });
  }
  await page.mouse.move(0, 0);
  await save(page, 'exposure');
}

async function drawStudy(page) {
  await page.getByText('% usable').nth(20).waitFor();
  await save(page, 'study');
}

/** Each in a workspace of its own, with the flags of `simulate`. */
const SCENES = [
  [[], [drawReview, drawResult, drawVisit]],
  [
    ['--protocol', 'exposure-session'],
    [drawCourse, drawExposure],
  ],
  [['--study'], [drawStudy]],
];

async function drawScene(browser, [flags, drawings]) {
  const workspace = mkdtempSync(join(tmpdir(), 'stillwave-pictures-'));
  await cliJson(workspace, 'simulate', ...flags);
  const host = await serve(workspace, { STILLWAVE_HEADSETS: '' });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' });
  try {
    page.setDefaultTimeout(180_000);
    await page.goto(host.url);
    for (const draw of drawings) await draw(page);
  } finally {
    await page.close();
    await host.stop();
    rmSync(workspace, { recursive: true });
  }
}

ensureBuilt(process.execPath);
const browser = await chromium.launch(config.use.launchOptions);
try {
  await drawIcon(browser);
  for (const scene of SCENES) await drawScene(browser, scene);
} finally {
  await browser.close();
}
