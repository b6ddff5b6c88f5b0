import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { listHeaders } from '../../../../src-main/store/sessions.ts';
import { callThrough } from '../../../../src-shared/api/client.ts';
import { INPUTS } from '../../../../src-shared/api/contract.ts';
import { startRecording, testDatabase } from '../../../support/core.js';
import { electronStandIn, isPrevented } from '../../../support/electron-stand-in.js';
import { temporaryFolder } from '../../../support/folders.js';
import { smallBuild } from '../../../support/small-build.js';

vi.mock('electron', () => electronStandIn());

// The menu is placed differently on macOS, which has a test of its own.
if (process.platform === 'darwin') Object.defineProperty(process, 'platform', { value: 'linux' });

const build = smallBuild();
const electron = await import('electron');
const { runElectronHost } = await import('../../../../src-main/hosts/electron/host.ts');
let workspace, window;

const ownFrame = { url: 'app://stillwave/#/record', parent: null };
const invoke = (event, method, input) =>
  electron.ipcMain.handle.mock.lastCall[1](
    { sender: window.webContents, senderFrame: ownFrame, ...event },
    method,
    input,
  );
const call = callThrough((method, input) => invoke({}, method, input));

const { defaultSession } = electron.session;
const menuItems = (menu = window.setMenu.mock.lastCall[0]) =>
  menu.flatMap((item) => [item, ...(item.submenu ?? [])]).filter(({ type }) => type !== 'separator');

async function startWith(...args) {
  await runElectronHost(build, ['electron', '.', `--workspace=${workspace}`, ...args]);
  [window] = electron.windows;
}
const start = () => startWith();

async function quit() {
  if (isPrevented(electron.app, 'will-quit'))
    await vi.waitUntil(() => electron.app.exit.mock.lastCall, { timeout: 60_000 });
}

beforeEach(() => {
  vi.resetAllMocks();
  for (const name of ['XDG_SESSION_TYPE', 'WAYLAND_DISPLAY', 'APPIMAGE']) vi.stubEnv(name, undefined);
  electron.app.removeAllListeners();
  electron.powerMonitor.removeAllListeners();
  electron.screen.removeAllListeners();
  electron.windows.length = 0;
  workspace = temporaryFolder();
  defaultSession.removeAllListeners();
  // The host's listeners would otherwise stay on this process, and hide a test's own errors.
  for (const target of [process, process.stderr]) vi.spyOn(target, 'on').mockReturnValue(target);
});
afterEach(quit);

describe('starting', () => {
  test('a second instance quits without a window', async () => {
    electron.app.requestSingleInstanceLock.mockReturnValue(false);
    await start();
    expect(electron.app.quit).toHaveBeenCalled();
    expect(electron.windows).toEqual([]);
  });

  test('a second instance brings the first to the front', async () => {
    await start();
    window.isMinimized.mockReturnValue(true);
    electron.app.emit('second-instance');
    expect(window.restore).toHaveBeenCalledBefore(window.focus);
  });

  test('a workspace that cannot be opened is reported in a dialog', async () => {
    writeFileSync(join(workspace, 'stillwave.sqlite'), 'not a database');
    await start();
    expect(electron.dialog.showErrorBox).toHaveBeenCalledWith(
      expect.any(String),
      expect.stringContaining(workspace),
    );
    expect(electron.app.exit).toHaveBeenCalledWith(1);
  });
});

describe('a file opened from the system', () => {
  const [first, second] = ['a b.EDF', 'é.edf'].map((name) => resolve(name));

  test('is taken from the arguments, once', async () => {
    await startWith('--no-sandbox', 'a b.EDF', pathToFileURL(second).href, '--log-file=log.txt');
    expect(await call('files.takeOpened')).toEqual([first, second]);
    expect(await call('files.takeOpened')).toEqual([]);
  });

  test('is handed over by a second instance', async () => {
    await start();
    const { requestSingleInstanceLock } = electron.app;
    requestSingleInstanceLock.mockReturnValue(false);
    await startWith('a b.EDF');
    electron.app.emit('second-instance', {}, [], '/', requestSingleInstanceLock.mock.lastCall[0]);
    expect(window.webContents.send).toHaveBeenCalledWith('stillwave:event', {
      name: 'menu',
      payload: 'open',
    });
    expect(await call('files.takeOpened')).toEqual([first]);
  });

  test('is heard from macOS before the app is ready, and after', async () => {
    const started = start();
    expect(isPrevented(electron.app, 'open-file', {}, first)).toBe(true);
    await started;
    isPrevented(electron.app, 'open-file', {}, second);
    expect(await call('files.takeOpened')).toEqual([first, second]);
  });
});

describe('in French', () => {
  test.each(['linux', 'darwin'])('every item of the menu on %s follows the setting', async (platform) => {
    const own = process.platform;
    Object.defineProperty(process, 'platform', { value: platform });
    onTestFinished(() => void Object.defineProperty(process, 'platform', { value: own }));
    await start();
    const { mock } = platform === 'darwin' ? electron.Menu.setApplicationMenu : window.setMenu;
    const labels = () =>
      menuItems(mock.lastCall[0]).flatMap(({ role, label }) => (role === 'appMenu' ? [] : [label]));
    const english = labels();
    await call('settings.update', { language: 'fr' });
    await expect.poll(labels).toEqual(expect.arrayContaining(['&Fichier', 'Copier', 'Quitter']));
    expect(labels().filter((label) => english.includes(label))).toEqual([]);
  });

  test('the dialogs follow it too', async () => {
    await start();
    await call('settings.update', { language: 'fr' });
    await startRecording({ call });
    electron.dialog.showMessageBox.mockResolvedValue({ response: 0 });
    window.close();
    expect(electron.dialog.showMessageBox.mock.lastCall[1].buttons[1]).toBe('Quitter');
    electron.dialog.showOpenDialog.mockResolvedValue({ canceled: true });
    await call('files.choose', { purpose: 'replay' });
    expect(electron.dialog.showOpenDialog.mock.lastCall[1].title).toMatch(/enregistrement/);
  });
});

describe('the window', () => {
  beforeEach(start);

  test('is isolated, sandboxed and never throttled', () => {
    expect(window.options.webPreferences).toEqual({
      preload: join(build, 'preload', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      backgroundThrottling: false,
      spellcheck: false,
    });
  });

  test('is served from app:// with a strict policy, and only from its folder', async () => {
    const { protocol, app } = electron;
    expect(protocol.registerSchemesAsPrivileged).toHaveBeenCalledBefore(app.whenReady);
    expect(protocol.registerSchemesAsPrivileged.mock.lastCall[0]).toEqual([
      { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
    ]);
    const [scheme, serve] = protocol.handle.mock.lastCall;
    const page = serve({ url: window.loadURL.mock.lastCall[0] });
    expect([scheme, await page.text()]).toEqual(['app', 'the page']);
    expect(page.headers.get('content-security-policy')).toContain("default-src 'self'");
    for (const url of ['app://other/', 'app://stillwave/../private.js', 'app://stillwave/..%2fprivate.js'])
      expect(serve({ url }).status, url).toBe(404);
  });

  test('gets no navigation, webview, new window or permission but the microphone', () => {
    const { webContents } = window;
    for (const url of ['https://other.invalid/', 'file:///S02.edf', 'app://participant/'])
      expect(isPrevented(webContents, 'will-navigate', { url }), url).toBe(true);
    expect(isPrevented(webContents, 'will-attach-webview')).toBe(true);
    expect(webContents.setWindowOpenHandler.mock.lastCall[0]({ url: 'app://stillwave/' })).toEqual({
      action: 'deny',
    });
    for (const [permission, requestingUrl, mediaTypes, isGiven] of [
      ['media', 'app://stillwave/#/record', ['audio'], true],
      ['media', 'app://stillwave/', ['audio', 'video'], false],
      ['media', 'app://participant/', ['audio'], false],
      ['geolocation', 'app://stillwave/', undefined, false],
    ]) {
      const answer = vi.fn();
      defaultSession.setPermissionRequestHandler.mock.lastCall[0](webContents, permission, answer, {
        requestingUrl,
        mediaTypes,
      });
      expect(answer).toHaveBeenCalledWith(isGiven);
    }
    expect(defaultSession.setPermissionCheckHandler.mock.lastCall[0](webContents, 'media')).toBe(false);
  });

  test('may reload itself', () => {
    expect(isPrevented(window.webContents, 'will-navigate', { url: ownFrame.url })).toBe(false);
  });

  test('fetches no dictionary', () => {
    expect(defaultSession.setSpellCheckerLanguages).toHaveBeenCalledExactlyOnceWith([]);
  });

  test.each([
    ['completed', 0],
    ['cancelled', 0],
    ['interrupted', 1],
  ])('saves a file through a dialog, and after %s shows %i errors', (state, errorCount) => {
    const item = Object.assign(new EventEmitter(), {
      getFilename: () => 'run-1.json',
      getSavePath: () => join(workspace, 'run-1.json'),
      setSaveDialogOptions: vi.fn(),
    });
    expect(isPrevented(defaultSession, 'will-download', {}, item)).toBe(false);
    expect(item.setSaveDialogOptions.mock.lastCall[0].defaultPath).toMatch(/run-1\.json$/);
    item.emit('done', {}, state);
    expect(electron.dialog.showMessageBox).toHaveBeenCalledTimes(errorCount);
  });

  test('is loaded again after a crash', () => {
    for (const reason of ['clean-exit', 'launch-failed', 'crashed'])
      window.webContents.emit('render-process-gone', {}, { reason });
    expect(window.webContents.reload).toHaveBeenCalledOnce();
  });

  test('is the only sender that is answered', async () => {
    expect(await call('app.info')).toMatchObject({ workspace, nativeDialogs: true });
    for (const event of [
      { sender: {} },
      { senderFrame: null },
      { senderFrame: { ...ownFrame, parent: ownFrame } },
      ...['app://stillwave.invalid/', 'https://stillwave/', 'about:blank', ''].map((url) => ({
        senderFrame: { url, parent: null },
      })),
    ])
      expect((await invoke(event, 'participants.add', { code: 'P01' })).failure.message).toMatch(
        /Only the Stillwave window/,
      );
    expect(await call('participants.list')).toEqual([]);
  });

  test("gets the menu's actions and the core's events", async () => {
    for (const item of menuItems()) item.click?.();
    await call('participants.add', { code: 'P01' });
    expect(window.webContents.send.mock.calls).toEqual([
      ...['new-visit', 'import', 'settings', 'help'].map((payload) => [
        'stillwave:event',
        { name: 'menu', payload },
      ]),
      ['stillwave:event', { name: 'changed', payload: null }],
    ]);
  });

  test('chooses files in a native dialog that remembers its folder', async () => {
    const { showOpenDialog } = electron.dialog;
    const path = join(workspace, 'S02.edf');
    showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [path] });
    expect(await call('files.choose', { purpose: 'replay' })).toBe(path);
    expect(showOpenDialog.mock.lastCall[1]).toMatchObject({
      properties: ['openFile'],
      filters: [{ extensions: 'edf bdf xdf xdfz vhdr ahdr set fif mat csv tsv txt xlsx gz'.split(' ') }],
    });

    showOpenDialog.mockResolvedValue({ canceled: true, filePaths: [] });
    expect(await call('files.choose', { purpose: 'import-folder' })).toBeNull();
    expect(showOpenDialog.mock.lastCall[1]).toMatchObject({
      properties: ['openDirectory', 'createDirectory'],
      defaultPath: workspace,
    });
  });

  test('quits without a question when nothing is being recorded', () => {
    window.close();
    expect(electron.dialog.showMessageBox).not.toHaveBeenCalled();
    expect(electron.app.quit).toHaveBeenCalled();
  });
});

describe('the participant screen', () => {
  const displays = [0, 1920].map((x, id) => ({ id, bounds: { x, y: 0, width: 1920, height: 1080 } }));
  const theirFrame = { url: 'app://participant/', parent: null };

  async function openScreen(attached = displays, own = attached[0]) {
    electron.screen.getAllDisplays.mockReturnValue(attached);
    window.moveTo(own.bounds.x);
    expect(await call('screen.open')).toBeNull();
    return electron.windows.at(-1);
  }

  beforeEach(start);

  test.each([0, 1])('fills the other display when the therapist is on display %i', async (own) => {
    const { options, loadURL } = await openScreen(displays, displays[own]);
    expect(options).toMatchObject({ ...displays[1 - own].bounds, fullscreen: true });
    expect(options.webPreferences).toEqual(window.options.webPreferences);
    const [, serve] = electron.protocol.handle.mock.lastCall;
    expect(await serve({ url: loadURL.mock.lastCall[0] }).text()).toBe('their page');
    expect(serve({ url: 'app://participant/assets/app.js' }).status).toBe(404);
  });

  test('has no menu, whose keys would quit', async () => {
    const theirs = await openScreen();
    await call('settings.update', { language: 'fr' });
    await vi.waitUntil(() => window.setMenu.mock.calls.length === 2);
    expect(theirs.setMenu).not.toHaveBeenCalled();
    expect(electron.Menu.setApplicationMenu).toHaveBeenCalledExactlyOnceWith(null);
  });

  test('is an ordinary window on a single display', async () => {
    expect((await openScreen(displays.slice(0, 1))).options.fullscreen).toBeUndefined();
  });

  test('gives way wherever the two windows meet', async () => {
    const theirs = await openScreen();
    await setImmediate();
    expect([theirs.isFullScreen(), window.setAlwaysOnTop.mock.lastCall]).toEqual([true, [false]]);
    window.moveTo(1000);
    expect([theirs.isFullScreen(), window.setAlwaysOnTop.mock.lastCall]).toEqual([false, [true]]);
    theirs.setFullScreen(true);
    expect(theirs.isFullScreen()).toBe(false);
    theirs.close();
    expect(window.setAlwaysOnTop).toHaveBeenLastCalledWith(false);
  });

  test.runIf(process.platform === 'linux')(
    'on Wayland is never full-screen, and Esc in it pauses and uncovers Stop',
    async () => {
      vi.stubEnv('XDG_SESSION_TYPE', 'wayland');
      const theirs = await openScreen();
      expect(theirs.isFullScreen()).toBe(false);
      theirs.moveTo(1920);
      theirs.setFullScreen(true);
      expect(theirs.isFullScreen()).toBe(false);
      await startRecording({ call }, { protocol: 'six-situations' });
      theirs.webContents.emit('before-input-event', {}, { type: 'keyDown', key: 'Escape' });
      expect(theirs.minimize).toHaveBeenCalledBefore(window.focus);
      expect((await call('recording.status')).visit.state.isHeld).toBe(true);
    },
  );

  test("is refused every method of the therapist's, and gets none of their events", async () => {
    const { webContents: sender } = await openScreen();
    await startRecording({ call });
    for (const item of menuItems()) item.click?.();
    for (const method of Object.keys(INPUTS)) {
      const refusals = [theirFrame, ownFrame].map((senderFrame) => invoke({ sender, senderFrame }, method));
      expect((await Promise.all(refusals)).map(({ failure }) => failure.message)).toEqual([
        `There is no method "${method}".`,
        'Only the Stillwave window may call this.',
      ]);
    }
    expect((await invoke({ sender, senderFrame: theirFrame }, 'view')).value.scene.kind).toBe('cross');
    expect(new Set(sender.send.mock.calls.map(([, { name }]) => name))).toEqual(new Set(['view']));
  });

  test('opens once, closes without a question or a loss, and opens again', async () => {
    await startRecording({ call });
    const first = await openScreen();
    expect(await openScreen()).toBe(first);
    expect(await call('screen.isOpen')).toBe(true);
    first.close();
    expect(window.webContents.send).toHaveBeenLastCalledWith('stillwave:event', {
      name: 'screen',
      payload: false,
    });
    expect(electron.app.quit).not.toHaveBeenCalled();
    expect(await call('sessions.list')).toMatchObject([{ status: 'recording' }]);
    expect(await openScreen()).not.toBe(first);
  });

  test("closes with its display, and with the therapist's window", async () => {
    const first = await openScreen();
    electron.screen.getAllDisplays.mockReturnValue(displays.slice(0, 1));
    electron.screen.emit('display-removed');
    expect(first.isDestroyed()).toBe(true);
    await openScreen();
    window.close();
    expect(electron.app.quit).toHaveBeenCalled();
  });
});

describe('during a recording', () => {
  test.each(['uncaughtException', 'unhandledRejection'])(
    'an %s is logged without its message, and the recording goes on',
    async (event) => {
      const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
      const [, listener] = process.on.mock.calls.find(([name]) => name === event);
      listener(new TypeError('A note about the harbour'));
      expect(logged.mock.calls).toEqual([[expect.stringMatching(/^Unexpected TypeError\n {4}at /)]]);
      expect(logged.mock.lastCall[0]).not.toContain('harbour');
      logged.mockRestore();
      expect(electron.dialog.showErrorBox).not.toHaveBeenCalled();
      expect(electron.app.exit).not.toHaveBeenCalled();
      expect(await call('sessions.list')).toMatchObject([{ status: 'recording' }]);
    },
  );

  const answerWith = (label) =>
    electron.dialog.showMessageBox.mockImplementation(async (_window, { buttons }) => ({
      response: buttons.indexOf(label),
    }));

  beforeEach(async () => {
    await start();
    await startRecording({ call });
  });

  test('the display stays awake until the end', async () => {
    const { start, stop } = electron.powerSaveBlocker;
    await call('recording.command', { type: 'mark', text: 'Speech' });
    expect(start).toHaveBeenCalledExactlyOnceWith('prevent-display-sleep');
    expect(stop).not.toHaveBeenCalled();
    await call('recording.command', { type: 'stop' });
    expect(stop).toHaveBeenCalledExactlyOnceWith(0);
  });

  test('closing asks once, and can be taken back', async () => {
    answerWith('Keep recording');
    window.close();
    window.close();
    await setImmediate();
    expect(electron.dialog.showMessageBox).toHaveBeenCalledOnce();
    expect(window.isDestroyed()).toBe(false);
    expect(await call('sessions.list')).toMatchObject([{ status: 'recording' }]);
  });

  test('quitting closes no window before the answer', async () => {
    answerWith('Quit');
    expect(isPrevented(electron.app, 'before-quit')).toBe(true);
    await setImmediate();
    expect(electron.app.quit).toHaveBeenCalled();
    expect(isPrevented(electron.app, 'before-quit')).toBe(false);
  });

  test('quitting keeps the session as interrupted', async () => {
    answerWith('Quit');
    window.close();
    await setImmediate();
    expect(electron.app.quit).toHaveBeenCalled();
    await quit();
    expect(electron.app.exit).toHaveBeenCalledWith(0);
    expect(listHeaders(testDatabase(workspace))).toMatchObject([{ status: 'interrupted' }]);
  });

  test('quitting reports what could not be saved', async () => {
    testDatabase(workspace).exec(
      "CREATE TRIGGER full BEFORE UPDATE ON sessions BEGIN SELECT RAISE(ABORT, 'disk is full'); END",
    );
    await quit();
    expect(electron.dialog.showErrorBox).toHaveBeenCalledWith(
      expect.any(String),
      expect.stringContaining('disk is full'),
    );
    expect(electron.app.exit).toHaveBeenCalledWith(1);
  });
});

test('waking from sleep leaves a gap in a running session', async () => {
  await start();
  await startRecording({ call });
  const eventually = (read) =>
    expect.poll(async () => read((await call('recording.status')).visit), { timeout: 60_000 });
  await eventually(({ sampleCount }) => sampleCount).toBeGreaterThan(0);
  electron.powerMonitor.emit('resume');
  await eventually(({ gaps }) => gaps).toMatchObject([{ reason: 'The computer slept' }]);
});

test('the window shows once it has loaded, and again on a second start', async () => {
  await start();
  await vi.waitUntil(() => window.show.mock.calls.length === 1);
  electron.app.emit('second-instance');
  expect(window.show).toHaveBeenCalledTimes(2);
});

test.each([0, 1])('an AppImage without its sandbox opens only if the user says so (%i)', async (response) => {
  vi.stubEnv('APPIMAGE', 'Stillwave.AppImage');
  electron.app.commandLine.hasSwitch.mockReturnValue(true);
  electron.dialog.showMessageBox.mockResolvedValue({ response });
  await start();
  expect(electron.windows).toHaveLength(response);
});
