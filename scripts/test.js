// `npm test`: installs what is missing, then lints, type-checks, checks the structure, and runs the unit and browser
// tests. With `--compare` it runs `npm run compare` beside them, and with `--slow` the slow tests too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { ensureBuilt, ensureInstalled, fail, ROOT } from './lib/checkout.js';
import { followLauncher, handOver, suitableNode } from './lib/runtime.js';
import { ensurePython, ensureSystemTools } from './lib/test-tools.js';

const { values: flags } = parseArgs({ options: { compare: { type: 'boolean' }, slow: { type: 'boolean' } } });
if (flags.slow) process.env.STILLWAVE_SLOW = 'true';
const failed = [];

/**
 * A stage in the background takes only the processor time that the tests leave while they wait, so it cannot disturb
 * their clocks. It prints when it ends, so that lines do not mix.
 */
async function stage(name, args, { isBackground = false } = {}) {
  const title = `\n== ${name}`;
  if (!isBackground) console.log(title);
  const child = spawn(process.execPath, args, {
    cwd: ROOT,
    stdio: ['ignore', isBackground ? 'pipe' : 'inherit', 'inherit'],
    // The tests start the command line hundreds of times.
    env: { NODE_COMPILE_CACHE: join(ROOT, 'node_modules', '.cache', 'node'), ...process.env },
  });
  if (isBackground) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  const [[status], output] = await Promise.all([once(child, 'exit'), isBackground && text(child.stdout)]);
  if (isBackground) console.log(`${title}\n${output}`.trimEnd());
  if (status !== 0) failed.push(name);
}

async function runAll() {
  ensureBuilt(process.execPath);
  // A larger young generation spares the compiler much garbage collection.
  const checking = stage('Types and ESLint', ['--max-semi-space-size=128', 'scripts/lib/check-sources.js'], {
    isBackground: true,
  });
  const structure = [
    [
      'Import directions',
      'dependency-cruiser/bin/dependency-cruiser.mjs',
      'src-shared',
      'src-main',
      'src-renderer',
    ],
    ['Unused code', 'knip/bin/knip.js'],
  ].map(([name, program, ...args]) =>
    stage(name, [`node_modules/${program}`, ...args], { isBackground: true }),
  );
  const installing = Promise.all([ensureSystemTools(), ensurePython()]);

  const { DATA_FOLDER, hasData } = await import('../test/support/data.js');
  const missing = [
    ...(await installing).flat(),
    ...(hasData ? [] : [`the real data in ${DATA_FOLDER} (STILLWAVE_DATA)`]),
  ];
  if (missing.includes('chromium'))
    fail('No browser could be installed. Install Chromium or Chrome, or name one in STILLWAVE_BROWSER.');
  if (missing.length > 0 && process.env.STILLWAVE_REQUIRE_ALL === 'true')
    fail(`Missing: ${missing.join('; ')}.`);

  const comparing =
    flags.compare && stage('Comparison', ['scripts/reference/compare.js'], { isBackground: true });
  await stage('Unit tests', ['node_modules/vitest/vitest.mjs', 'run']);
  await stage('Browser tests', ['node_modules/@playwright/test/cli.js', 'test']);
  await Promise.all([checking, comparing, ...structure]);
  if (missing.length > 0) console.log(`\nTests were skipped for want of: ${missing.join('; ')}.`);
  if (failed.length > 0) fail(`Failed: ${failed.join(', ')}.`);
  console.log('\nAll checks passed.');
}

followLauncher();
ensureInstalled();
const node = suitableNode();
if (node === process.execPath) await runAll();
else handOver(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)]);
