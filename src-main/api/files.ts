import { readdirSync, statSync, type Dirent } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, extname, join, resolve } from 'node:path';
import type { FilePurpose } from '../../src-shared/api/contract.ts';
import { FILE_PURPOSES } from '../../src-shared/api/file-purposes.ts';
import type { FolderListing } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { fileError } from '../formats/files.ts';
import type { Context, Handlers } from './context.ts';

function isFolder(entry: Dirent): boolean {
  if (!entry.isSymbolicLink()) return entry.isDirectory();
  try {
    return statSync(join(entry.parentPath, entry.name)).isDirectory();
  } catch {
    return false;
  }
}

function listFolder(path: string, purpose: FilePurpose): FolderListing {
  try {
    const entries = readdirSync(path, { withFileTypes: true })
      .map((entry) => ({ name: entry.name, path: join(path, entry.name), isFolder: isFolder(entry) }))
      .filter(({ name }) => !name.startsWith('.'))
      .filter(
        (entry) =>
          entry.isFolder ||
          FILE_PURPOSES[purpose].extensions.includes(extname(entry.name).slice(1).toLowerCase()),
      )
      .sort(
        (a, b) =>
          Number(b.isFolder) - Number(a.isFolder) ||
          a.name.localeCompare(b.name, undefined, { numeric: true }),
      );
    return { path, parent: dirname(path) === path ? null : dirname(path), entries };
  } catch (error) {
    throw fileError(path, error);
  }
}

/** A browser tells a page no paths, so without native dialogs the window browses folders through `files.list`. */
export function fileHandlers({ host }: Context): Handlers<'files'> {
  return {
    'files.choose': ({ purpose }) => {
      if (!host.chooseFile) throw new UserError(say`This host has no file dialog of its own.`);
      return host.chooseFile(purpose);
    },
    'files.takeOpened': () => host.takeOpenedFiles?.() ?? [],
    'files.list': ({ purpose, path }) => {
      if (host.chooseFile) throw new UserError(say`This host uses the system's file dialog.`);
      return listFolder(resolve(path ?? homedir()), purpose);
    },
  };
}
