import { app, dialog, powerMonitor, type BrowserWindow } from 'electron';
import { join } from 'node:path';
import type { MenuAction } from '../../../src-shared/api/contract.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { openCore } from '../../core.ts';
import { logUncaught } from '../../log.ts';
import { defaultWorkspaceFolder } from '../../store/workspace.ts';
import { loadAssets } from '../assets.ts';
import { readArguments } from './arguments.ts';
import { acceptsSandbox, chooseFile } from './dialogs.ts';
import { answerRequests, sendEvent, serveApi } from './ipc.ts';
import { systemCipher } from './key-store.ts';
import { followLanguage, speak, t } from './language.ts';
import { installMenu } from './menu.ts';
import { OpenedFiles } from './opened-files.ts';
import { offerParticipantWindow } from './participant-window.ts';
import { askBeforeClosing, keepAwakeWhileRecording } from './recording-guard.ts';
import { APP_URL, registerScheme, serveScheme } from './scheme.ts';
import { prepareSession } from './session.ts';
import { bringForward, createWindow } from './window.ts';

const WINDOW_SIZE = { width: 1360, height: 860, minWidth: 1024, minHeight: 640 };

function exitWithError(title: Words, error: unknown): void {
  dialog.showErrorBox(t(title), t(messageOf(error)));
  app.exit(1);
}

async function open(buildFolder: string, workspace: string, opened: OpenedFiles): Promise<void> {
  const core = openCore(workspace, {
    chooseFile: (purpose) => chooseFile(window, purpose),
    systemCipher,
    takeOpenedFiles: () => opened.take(),
  });
  prepareSession();
  serveScheme(loadAssets(join(buildFolder, 'renderer')));
  const preload = join(buildFolder, 'preload', 'preload.cjs');
  const window: BrowserWindow = createWindow(preload, APP_URL, WINDOW_SIZE);
  answerRequests();
  serveApi(window, APP_URL, core.coded);
  offerParticipantWindow(window, preload, core);
  keepAwakeWhileRecording(core);
  askBeforeClosing(window, core);
  powerMonitor.on('resume', () => core.noteSleep());

  const send = (payload: MenuAction): void => sendEvent(window, { name: 'menu', payload });
  opened.onRequest = () => {
    if (window.isDestroyed()) return;
    bringForward(window);
    send('open');
  };
  // On every system: without a window there is nothing to keep running for.
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    core.close().then(
      () => app.exit(0),
      (error: unknown) => exitWithError(say`Stillwave did not close properly`, error),
    );
  });
  await followLanguage(core, () => installMenu(window, send));
}

/** Call it before the app is ready. */
export async function runElectronHost(buildFolder: string, argv: string[]): Promise<void> {
  logUncaught();
  try {
    const { workspace = defaultWorkspaceFolder(), paths } = readArguments(argv);
    if (!app.requestSingleInstanceLock({ paths })) return app.quit();
    const opened = new OpenedFiles(paths);
    registerScheme();
    await app.whenReady();
    // The system's language serves until the workspace's setting has been read.
    speak(app.getLocale().split('-')[0]);
    if (!(await acceptsSandbox())) return app.quit();
    await open(buildFolder, workspace, opened);
  } catch (error) {
    exitWithError(say`Stillwave cannot start`, error);
  }
}
