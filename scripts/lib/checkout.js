// Brings a checkout up to date. It runs before anything is installed, so it uses only what Node 20 has.
// Everything is printed to standard error, which leaves standard output to the command's own result.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..', '..');
export const BUILD_STAMP = join(ROOT, 'dist', 'sources.sha256');
export const isCheckout = existsSync(join(ROOT, 'src-main'));

const BUILD_INPUTS = [
  'docs',
  'native',
  'src-main',
  'src-renderer',
  'src-shared',
  'resources',
  'scripts/build.js',
  'scripts/lib/build-native.js',
  'scripts/lib/launch-chunks.js',
  'scripts/lib/ml-svm-without-eval.js',
  'package.json',
  'package-lock.json',
];

export function fail(message) {
  console.error(`stillwave: ${message}`);
  process.exit(1);
}

function run(command, args, options = {}) {
  return spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options }).status === 0;
}

function readJson(...path) {
  return JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));
}

export function ensureInstalled() {
  const { packages } = readJson('package-lock.json');
  const { dependencies, devDependencies } = readJson('package.json');
  const isInstalled = (name) =>
    existsSync(join(ROOT, 'node_modules', name, 'package.json')) &&
    readJson('node_modules', name, 'package.json').version === packages[`node_modules/${name}`]?.version;
  if (Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) return;

  console.error('Installing packages…');
  // `npm ci` would first delete node_modules, and with it the Node that may be running this.
  const args = existsSync(join(ROOT, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
  // The warnings are about the machine's Node being older than the one that is being installed.
  args.push('--include=dev', '--include=optional', '--no-audit', '--no-fund', '--loglevel=error');
  if (!run('npm', args, { shell: process.platform === 'win32' }))
    fail('The packages could not be installed; see above.');
}

export function sourceDigest() {
  const hash = createHash('sha256');
  const add = (path) => {
    if (path === 'native/built') return;
    if (!statSync(join(ROOT, path)).isDirectory()) hash.update(path).update(readFileSync(join(ROOT, path)));
    else for (const name of readdirSync(join(ROOT, path)).sort()) add(`${path}/${name}`);
  };
  BUILD_INPUTS.forEach(add);
  return hash.digest('hex');
}

export function ensureBuilt(node) {
  if (existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === sourceDigest()) return;
  console.error('Building…');
  if (!run(node, [join(ROOT, 'scripts', 'build.js')])) fail('The build failed; see above.');
}
