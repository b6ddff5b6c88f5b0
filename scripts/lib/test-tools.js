// What the tests need beyond the npm packages.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './checkout.js';

/** Debian's Chromium without tabs and toolbars, which cost the full browser two seconds for each test. */
export const HEADLESS_SHELL = '/usr/bin/chromium-headless-shell';

async function succeeds(command, ...args) {
  const child = spawn(command, args, { cwd: ROOT, stdio: ['ignore', 'ignore', 2] });
  const [status] = await once(child, 'exit').catch(() => [1]);
  return status === 0;
}

function hasCommand(command) {
  return process.platform === 'linux' && spawnSync('sh', ['-c', 'command -v "$0"', command]).status === 0;
}

/** As root, or where sudo needs no password. */
async function aptInstall(packages) {
  if (packages.length === 0 || !hasCommand('apt-get')) return;
  console.error(`Installing ${packages.join(', ')}…`);
  const sudo = process.getuid() === 0 ? [] : ['sudo', '-n'];
  const apt = (...args) =>
    succeeds(...sudo, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args);
  if (await apt('update')) await apt('install', '-y', '--no-install-recommends', ...packages);
}

/** Returns the names of what is still missing. */
export async function ensureSystemTools() {
  const { findChromium } = await import('../../src-main/hosts/browser/find-chromium.ts');
  const { chromium } = await import('@playwright/test');
  const tools = {
    chromium: () => existsSync(HEADLESS_SHELL) || findChromium() || existsSync(chromium.executablePath()),
    socat: () => hasCommand('socat'),
    'dbus-daemon': () => hasCommand('dbus-daemon'),
    ...(process.env.STILLWAVE_SLOW === 'true' && {
      'r-cran-lmertest': () => spawnSync('Rscript', ['-e', 'library(lmerTest)']).status === 0,
    }),
  };
  const missing = () => Object.keys(tools).filter((name) => !tools[name]());
  // A build machine gets the shell even where it has a full browser.
  const wantsShell = !existsSync(HEADLESS_SHELL) && (process.env.CI || !tools.chromium());
  if (wantsShell) await aptInstall(['chromium-headless-shell']);
  await aptInstall(missing());
  if (!tools.chromium())
    await succeeds(process.execPath, 'node_modules/@playwright/test/cli.js', 'install', 'chromium');
  return missing();
}

/** Sets up .venv with test/requirements.txt. Returns the names of what is still missing. */
export async function ensurePython() {
  const { PYTHON } = await import('../../test/support/python.js');
  const requirements = join(ROOT, 'test', 'requirements.txt');
  const stamp = join(ROOT, '.venv', 'requirements.txt');
  const wanted = readFileSync(requirements, 'utf8');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return [];
  console.error('Installing the Python tools that the tests compare with…');
  const isNew = !existsSync(PYTHON);
  const isMade =
    !isNew || (await succeeds(process.platform === 'win32' ? 'py' : 'python3', '-m', 'venv', '.venv'));
  if (
    isMade &&
    (await succeeds(
      PYTHON,
      '-m',
      'pip',
      'install',
      '-q',
      '--no-compile',
      '--disable-pip-version-check',
      '-r',
      requirements,
    ))
  ) {
    writeFileSync(stamp, wanted);
    return [];
  }
  // Half an environment would make its tests fail instead of skip.
  if (isNew) rmSync(join(ROOT, '.venv'), { recursive: true, force: true });
  return ['Python'];
}
