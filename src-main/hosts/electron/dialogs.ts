import { dirname } from 'node:path';
import { type BrowserWindow, dialog } from 'electron';
import type { FilePurpose } from '../../../src-shared/api/contract.ts';
import { FILE_PURPOSES } from '../../../src-shared/api/file-purposes.ts';

/** Without a default path, every dialog opens in Downloads. */
let lastFolder: string | undefined;

export async function chooseFile(window: BrowserWindow, purpose: FilePurpose): Promise<string | null> {
  const { title, extensions } = FILE_PURPOSES[purpose];
  const wantsFolder = extensions.length === 0;
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: lastFolder,
    properties: [wantsFolder ? 'openDirectory' : 'openFile'],
    filters: wantsFolder ? [] : [{ name: extensions.join(', ').toUpperCase(), extensions }],
  });
  if (canceled || filePaths.length === 0) return null;
  lastFolder = dirname(filePaths[0]);
  return filePaths[0];
}

/** Not the blocking form of the dialog: samples must go on being stored while it is open. */
export async function confirmQuit(window: BrowserWindow): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'A session is being recorded.',
    detail: 'If you quit, everything so far is kept and the session is marked as interrupted.',
    buttons: ['Keep recording', 'Quit'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}
