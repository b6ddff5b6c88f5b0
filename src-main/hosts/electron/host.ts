import { join } from 'node:path';
import { app, type BrowserWindow, dialog, powerMonitor } from 'electron';
import { messageOf } from '../../../src-shared/errors.ts';
import { openCore } from '../../core.ts';
import { defaultWorkspaceFolder } from '../../store/workspace.ts';
import { loadAssets } from '../assets.ts';
import { chooseFile } from './dialogs.ts';
import { answerRequests, sendEvent, serveApi } from './ipc.ts';
import { systemCipher } from './key-store.ts';
import { installMenu } from './menu.ts';
import { offerParticipantWindow } from './participant-window.ts';
import { askBeforeClosing, keepAwakeWhileRecording } from './recording-guard.ts';
import { APP_URL, registerScheme, serveScheme } from './scheme.ts';
import { createWindow } from './window.ts';

const WINDOW_SIZE = { width: 1360, height: 860, minWidth: 1024, minHeight: 640 };

function exitWithError(title: string, error: unknown): void {
  dialog.showErrorBox(title, messageOf(error));
  app.exit(1);
}

function open(buildFolder: string): void {
  const workspace = app.commandLine.getSwitchValue('workspace') || defaultWorkspaceFolder();
  const core = openCore(workspace, { chooseFile: (purpose) => chooseFile(window, purpose), systemCipher });
  serveScheme(loadAssets(join(buildFolder, 'renderer')));
  const preload = join(buildFolder, 'preload', 'preload.cjs');
  const window: BrowserWindow = createWindow(preload, APP_URL, WINDOW_SIZE);
  answerRequests();
  serveApi(window, APP_URL, core);
  offerParticipantWindow(window, preload, core.participant);
  installMenu((payload) => sendEvent(window, { name: 'menu', payload }));
  keepAwakeWhileRecording(core);
  askBeforeClosing(window, core);
  powerMonitor.on('resume', () => core.noteSleep());

  app.on('second-instance', () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  // On every system: without a window there is nothing to keep running for.
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    core.close().then(
      () => app.exit(0),
      (error: unknown) => exitWithError('Stillwave did not close properly', error),
    );
  });
}

/** Call it before the app is ready. */
export async function runElectronHost(buildFolder: string): Promise<void> {
  if (!app.requestSingleInstanceLock()) return app.quit();
  registerScheme();
  await app.whenReady();
  try {
    open(buildFolder);
  } catch (error) {
    exitWithError('Stillwave cannot start', error);
  }
}
