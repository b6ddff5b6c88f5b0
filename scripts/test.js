// `npm test`: installs what is missing, then lints, type-checks, and runs the unit and browser tests.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureBuilt, ensureInstalled, fail, ROOT, run } from './lib/checkout.js';
import { followLauncher, handOver, suitableNode } from './lib/runtime.js';
import { aptInstall } from './lib/system-packages.js';

const PLAYWRIGHT = '@playwright/test/cli.js';

function tool(script, ...args) {
  return run(process.execPath, [join(ROOT, 'node_modules', script), ...args], { stdio: 'inherit' });
}

async function ensureBrowser() {
  const { findChromium } = await import('../src-main/hosts/browser/find-chromium.ts');
  const { chromium } = await import('@playwright/test');
  if (findChromium() || existsSync(chromium.executablePath())) return;
  console.error('Installing Chromium…');
  if (aptInstall(['chromium']) || tool(PLAYWRIGHT, 'install', 'chromium')) return;
  fail('No browser could be installed. Install Chromium or Chrome, or name one in STILLWAVE_BROWSER.');
}

async function checkData() {
  const { DATA_FOLDER, hasData } = await import('../test/support/data.js');
  if (hasData) return;
  const missing = `There is no real data in ${DATA_FOLDER} (set STILLWAVE_DATA)`;
  if (process.env.STILLWAVE_REQUIRE_DATA === 'true') fail(`${missing}.`);
  console.error(`${missing}, so the tests that need it are skipped.`);
}

async function runAll() {
  await checkData();
  await ensureBrowser();
  ensureBuilt(process.execPath);
  const stages = {
    ESLint: () => tool('eslint/bin/eslint.js', '--max-warnings', '0', '.'),
    Types: () =>
      ['src-shared', 'src-main', 'src-renderer'].every((folder) => tool('typescript/bin/tsc', '-p', folder)),
    'Unit tests': () => tool('vitest/vitest.mjs', 'run'),
    'Browser tests': () => tool(PLAYWRIGHT, 'test'),
  };
  const failed = Object.keys(stages).filter((name) => {
    console.log(`\n== ${name}`);
    return !stages[name]();
  });
  if (failed.length > 0) fail(`Failed: ${failed.join(', ')}.`);
  console.log('\nAll checks passed.');
}

followLauncher();
ensureInstalled();
const node = suitableNode();
if (node === process.execPath) await runAll();
else handOver(node, [fileURLToPath(import.meta.url)]);
