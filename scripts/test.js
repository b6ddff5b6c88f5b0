// `npm test`: installs what is missing, then lints, type-checks, and runs the unit and browser tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { ensureBuilt, ensureInstalled, fail, ROOT } from './lib/checkout.js';
import { followLauncher, handOver, suitableNode } from './lib/runtime.js';
import { ensurePython, ensureSystemTools } from './lib/test-tools.js';

const failed = [];

/** A check that runs beside others prints when it ends, so that their lines do not mix. */
async function stage(name, [script, ...args], { isBeside = false } = {}) {
  const title = `\n== ${name}`;
  if (!isBeside) console.log(title);
  const child = spawn(process.execPath, [join(ROOT, 'node_modules', script), ...args], {
    cwd: ROOT,
    stdio: ['ignore', isBeside ? 'pipe' : 'inherit', 'inherit'],
    // The tests start the command line hundreds of times.
    env: { NODE_COMPILE_CACHE: join(ROOT, 'node_modules', '.cache', 'node'), ...process.env },
  });
  const [[status], output] = await Promise.all([once(child, 'exit'), isBeside && text(child.stdout)]);
  if (isBeside) console.log(`${title}\n${output}`.trimEnd());
  if (status !== 0) failed.push(name);
}

async function runAll() {
  ensureBuilt(process.execPath);
  // The downloads go on while the static checks run.
  const installing = Promise.all([ensureSystemTools(), ensurePython()]);
  const checkTypes = async () => {
    for (const folder of ['src-shared', 'src-main', 'src-renderer'])
      await stage(`Types of ${folder}`, ['typescript/bin/tsc', '-p', folder], { isBeside: true });
  };
  await Promise.all([
    stage('ESLint', ['eslint/bin/eslint.js', '--max-warnings', '0', '.'], { isBeside: true }),
    checkTypes(),
  ]);

  const { DATA_FOLDER, hasData } = await import('../test/support/data.js');
  const missing = [
    ...(await installing).flat(),
    ...(hasData ? [] : [`the real data in ${DATA_FOLDER} (STILLWAVE_DATA)`]),
  ];
  if (missing.includes('chromium'))
    fail('No browser could be installed. Install Chromium or Chrome, or name one in STILLWAVE_BROWSER.');
  if (missing.length > 0 && process.env.STILLWAVE_REQUIRE_ALL === 'true')
    fail(`Missing: ${missing.join('; ')}.`);

  await stage('Unit tests', ['vitest/vitest.mjs', 'run']);
  await stage('Browser tests', ['@playwright/test/cli.js', 'test']);
  if (missing.length > 0) console.log(`\nTests were skipped for want of: ${missing.join('; ')}.`);
  if (failed.length > 0) fail(`Failed: ${failed.join(', ')}.`);
  console.log('\nAll checks passed.');
}

followLauncher();
ensureInstalled();
const node = suitableNode();
if (node === process.execPath) await runAll();
else handOver(node, [fileURLToPath(import.meta.url)]);
