import { dirname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type DownloadItem } from 'electron';
import type { FilePurpose } from '../../../src-shared/api/contract.ts';
import { FILE_PURPOSES } from '../../../src-shared/api/file-purposes.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { t } from './language.ts';

/** Without a default path, every dialog opens in Downloads. */
let lastFolder: string | undefined;

export async function chooseFile(window: BrowserWindow, purpose: FilePurpose): Promise<string | null> {
  const { title, extensions } = FILE_PURPOSES[purpose];
  const wantsFolder = extensions.length === 0;
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: t(title),
    defaultPath: lastFolder,
    properties: wantsFolder ? ['openDirectory', 'createDirectory'] : ['openFile'],
    filters: wantsFolder ? [] : [{ name: extensions.join(', ').toUpperCase(), extensions }],
  });
  if (canceled || filePaths.length === 0) return null;
  lastFolder = dirname(filePaths[0]);
  return filePaths[0];
}

/** The page saves a file by a link to a blob. Electron asks where, but says nothing if the writing fails. */
export function saveDownload(item: DownloadItem): void {
  item.setSaveDialogOptions({
    title: t(say`Choose where to save the file`),
    defaultPath: join(lastFolder ?? '', item.getFilename()),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  item.once('done', (_event, state) => {
    if (state === 'completed') lastFolder = dirname(item.getSavePath());
    else if (state === 'interrupted')
      void dialog.showMessageBox({
        type: 'error',
        message: t(say`The file could not be saved.`),
        detail: t(say`Check that the disk has room, or choose another folder.`),
      });
  });
}

/** Not the blocking form of the dialog: samples must go on being stored while it is open. */
export async function confirmQuit(window: BrowserWindow): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: t(say`A session is being recorded.`),
    detail: t(say`If you quit, everything so far is kept and the session is marked as interrupted.`),
    buttons: [t(say`Keep recording`), t(say`Quit`)],
    noLink: true,
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

/** An AppImage turns the sandbox off in silence where the system allows it none, as Ubuntu does from 24.04. */
export async function acceptsSandbox(): Promise<boolean> {
  if (!process.env.APPIMAGE || !app.commandLine.hasSwitch('no-sandbox')) return true;
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    message: t(say`This system does not let the AppImage use its sandbox.`),
    detail: t(say`The sandbox keeps the window away from your files. Install the deb package, which has it.`),
    buttons: [t(say`Quit`), t(say`Go on without it`)],
    noLink: true,
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}
