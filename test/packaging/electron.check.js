// Runs electron-builder on a stand-in for Electron's Linux folder, unpacks the archive away from the checkout, and
// starts the app from there against the stand-in module.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { extractAll } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { build, Platform } from 'electron-builder';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { callThrough } from '../../src-shared/api/client.ts';
import { startRecording } from '../support/core.js';
import { ROOT } from '../support/data.js';
import { electronStandIn, isPrevented } from '../support/electron-stand-in.js';
import { temporaryFolder } from '../support/folders.js';
import { summarise, toneSession } from '../support/summary.js';

/** The mark by which fuses are found in the binary, the wire's version and length, and the fuses as Electron ships them. */
const FUSE_WIRE = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08' + '10110001';

const folder = temporaryFolder();
const packed = join(folder, 'release', 'linux-unpacked');
const app = join(folder, 'app');
const require = createRequire(join(app, 'package.json'));

function filesIn(top) {
  return readdirSync(top, { recursive: true })
    .filter((name) => statSync(join(top, name)).isFile())
    .sort();
}

function place(path, content) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content, { mode: 0o755 });
}

beforeAll(async () => {
  place('stand-in/electron', FUSE_WIRE);
  await build({
    projectDir: ROOT,
    targets: Platform.LINUX.createTarget('dir'),
    publish: 'never',
    config: { electronDist: join(folder, 'stand-in'), directories: { output: dirname(packed) } },
  });
  extractAll(join(packed, 'resources', 'app.asar'), app);
});

test('the fuses are set, and the udev rule lies outside the archive', async () => {
  const wire = await getCurrentFuseWire(join(packed, 'stillwave'));
  const isOn = (name) => String.fromCharCode(wire[FuseV1Options[name]]) === '1';
  expect(Object.keys(FuseV1Options).filter(isOn).sort()).toEqual([
    'EnableEmbeddedAsarIntegrityValidation',
    'OnlyLoadAppFromAsar',
  ]);
  expect(existsSync(join(packed, 'resources', 'udev', '70-stillwave.rules'))).toBe(true);
});

test('every addon is unpacked, and loads', () => {
  const addons = filesIn(app).filter((name) => name.endsWith('.node'));
  expect(filesIn(join(packed, 'resources', 'app.asar.unpacked'))).toEqual(expect.arrayContaining(addons));
  expect(require('koffi').sizeof('int')).toBe(4);
  expect(require('serialport').SerialPort.binding.list).toBeTypeOf('function');
  // Loading opens nothing.
  for (const name of [
    '@stoprocent/bluetooth-hci-socket',
    '@stoprocent/noble/lib/hci-socket/bindings.js',
    '@stoprocent/noble/lib/dbus/bindings.js',
    'dbus-next',
    '@abandonware/noble/lib/noble.js',
  ])
    expect(require(name), name).toBeTruthy();
});

test('nothing needless is inside', () => {
  const names = filesIn(app);
  const needless =
    /\.(map|ts|cc?|cpp|h)$|prebuilds\/(?!linux-)|node_modules\/(node|node-linux[^/]*|electron|react|typescript)\/|main\/cli\.js|^(?!node_modules\/|dist\/|package\.json$)/;
  expect(names.filter((name) => needless.test(name))).toEqual([]);
  const bytes = names.reduce((sum, name) => sum + statSync(join(app, name)).size, 0);
  console.log(`${names.length} files, ${(bytes / 1e6).toFixed(0)} MB`);
});

test('the app starts from the package, serves its whole window, records, exports and reports', async () => {
  const electron = (globalThis.electronStandIn = electronStandIn());
  place('node_modules/electron/package.json', '{ "type": "module", "exports": "./index.js" }');
  place(
    'node_modules/electron/index.js',
    `export const { ${Object.keys(electron)} } = globalThis.electronStandIn;`,
  );
  vi.stubEnv('STILLWAVE_WORKSPACE', join(folder, 'workspace'));
  require(app);
  const window = await vi.waitUntil(() => electron.windows[0], { timeout: 60_000 });
  onTestFinished(() => void isPrevented(electron.app, 'will-quit'));
  expect(existsSync(window.options.webPreferences.preload)).toBe(true);

  // Scripts, workers with their WebAssembly, fonts and translations.
  const [, serve] = electron.protocol.handle.mock.lastCall;
  for (const name of filesIn(join(ROOT, 'dist', 'renderer'))) {
    const served = await serve({ url: `app://stillwave/${name.replace('index.html', '')}` }).arrayBuffer();
    expect(Buffer.from(served).equals(readFileSync(join(ROOT, 'dist', 'renderer', name))), name).toBe(true);
  }

  const event = { sender: window.webContents, senderFrame: { url: 'app://stillwave/', parent: null } };
  const call = callThrough((method, input) => electron.ipcMain.handle.mock.lastCall[1](event, method, input));
  await startRecording({ call }, { speed: 100, durationSec: 2 });
  await expect.poll(() => call('sessions.list'), { timeout: 60_000 }).toMatchObject([{ status: 'complete' }]);
  // HDF5 is WebAssembly, the workbook a package of its own, and the report a worker thread with fonts.
  const { sessions } = await call('simulated.addCohort');
  for (const format of ['dasps', 'ratings-xlsx']) {
    const { path } = await call('export.run', {
      format,
      sessions: sessions.slice(0, 1),
      path: join(folder, format),
    });
    expect(existsSync(path), format).toBe(true);
  }
  const summary = await summarise(toneSession());
  expect((await call('report.save', { summary, path: join(folder, 'a.pdf') })).pageCount).toBeGreaterThan(0);
  await call('settings.update', { language: 'fr' });
  await expect.poll(() => window.setMenu.mock.lastCall[0][0].label).toBe('&Fichier');
});

test('a default build has a deb with the sandbox’s AppArmor profile, and an AppImage that leaves the sandbox on', async () => {
  const computed = [];
  await build({
    projectDir: ROOT,
    prepackaged: packed,
    linux: [],
    publish: 'never',
    config: { directories: { output: join(folder, 'installers') } },
    // The programs that would go on from here have to be downloaded.
    effectiveOptionComputed: async (options) =>
      computed.push(Array.isArray(options) ? [options[0], readFileSync(options[1], 'utf8')] : options) > 0,
  });
  expect(computed.find(({ desktop }) => desktop).desktop).toMatch(/^Exec=AppRun %U$/m);
  const [fpm, entry] = computed.find(Array.isArray);
  expect(fpm[fpm.indexOf('--url') + 1]).toMatch(/README\.md$/);
  expect(entry).not.toContain('sandbox');
  expect(readFileSync(join(packed, 'resources', 'apparmor-profile'), 'utf8')).toContain('userns');
});
