// Installs the last commit as a user would, with the machine's own Node and npm, and uses it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { chromium } from '@playwright/test';
import { expect, onTestFinished, test } from 'vitest';
import playwright from '../../playwright.config.js';
import { ROOT } from '../support/data.js';
import { temporaryFolder } from '../support/folders.js';

/** Without what `npm run` adds, which includes the checkout's Node 24; and without a display. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE(_ENV|_PATH)?$|INIT_CWD|VITEST)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  // As on a machine that cannot compile addons: node-gyp finds no headers there, and fetches none.
  npm_config_nodedir: temporaryFolder(),
  DISPLAY: '',
  WAYLAND_DISPLAY: '',
};

async function run(cwd, command, ...args) {
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout.trim();
}

async function works(command) {
  const cwd = temporaryFolder();
  const workspace = ['--workspace', join(cwd, 'workspace')];
  const stillwave = (line) => run(cwd, command, ...workspace, ...line.split(' '), '--json');
  console.log(`${command} is started by Node ${await run(cwd, 'node', '--version')}`);

  await stillwave('record --device simulator --participant P01 --seconds 2');
  expect(JSON.parse(await stillwave('sessions'))).toMatchObject([{ status: 'complete', durationSec: 2 }]);
  const answers = {
    hamaBefore: Array(14).fill(1),
    sam: Array(6).fill({ valence: 3, arousal: 7 }),
    hamaAfter: Array(14).fill(0),
  };
  writeFileSync(join(cwd, 'answers.json'), JSON.stringify(answers));
  await stillwave(
    'record --device simulator --participant P01 --protocol six-situations --answers answers.json --speed 50',
  );
  expect(JSON.parse(await stillwave('show 2'))).toMatchObject({
    status: 'complete',
    scores: { hamaBefore: 14, hamaAfter: 0 },
  });
  const heart = JSON.parse(await stillwave('heart --session 2'));
  expect(heart.meanBpm).toSatisfy((bpm) => bpm > 50 && bpm < 120);
  await stillwave('simulate');
  const { tests } = JSON.parse(
    await stillwave('stats --outcome hamaAfter --since hamaBefore --figures figures'),
  );
  expect(tests).toMatchObject([{ test: 'paired-t', n: 9 }]);
  expect(readdirSync(join(cwd, 'figures')).some((name) => name.endsWith('.png'))).toBe(true);
  const result = JSON.parse(await stillwave('evaluate --recipe wavelet-knn --labels sam --levels 2'));
  expect(result.accuracy).toBeGreaterThan(0);
  await stillwave('report --session 2 --out report.pdf');
  expect(existsSync(join(cwd, 'report.pdf'))).toBe(true);
  expect(await stillwave('doctor')).not.toContain('could not be loaded');

  const host = spawn(command, workspace, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void host.kill());
  const [url] = await once(createInterface(host.stdout), 'line');
  const browser = await chromium.launch(playwright.use.launchOptions);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  await page.getByText('SIM-01').first().waitFor();
  await page.keyboard.press('F1');
  await page.getByRole('dialog', { name: 'Help' }).waitFor();
}

test('the packed tarball, installed globally', async () => {
  const folder = temporaryFolder();
  await run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  const [tarball] = readdirSync(folder);
  await run(folder, 'npm', 'install', '--global', '--prefix', folder, `./${tarball}`);
  expect(existsSync(join(folder, 'lib/node_modules/stillwave/resources/udev/70-stillwave.rules'))).toBe(true);
  await works(join(folder, 'bin', 'stillwave'));
});

test('a git URL, installed into a folder', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'package.json'), '{}');
  const commit = await run(ROOT, 'git', 'rev-parse', 'HEAD');
  await run(folder, 'npm', 'install', `git+${pathToFileURL(ROOT)}#${commit}`);
  await works(join(folder, 'node_modules', '.bin', 'stillwave'));
});
