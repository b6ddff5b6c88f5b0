import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { checkSize, fileError, MEGABYTE, readWholeFile, statOf } from './files.ts';
import { type ByteSource, bytesSource, fileSource } from './byte-source.ts';
import type { OpenContext } from './format.ts';
import { listZip, unpack, type ZippedFile } from './zip.ts';

const MAX_ZIP_BYTES = 1024 * MEGABYTE;
const MAX_ENTRY_COUNT = 20_000;
const MAX_FOLDER_DEPTH = 4;

/** A file on disk or in a zip. Nothing is ever unpacked to disk. */
export interface Entry {
  name: string;
  /** With its folders, as given or as in the zip. */
  path: string;
  /** The whole of a small file. */
  read(limitBytes: number): Promise<Uint8Array>;
  open(context: Pick<OpenContext, 'scratchFolder' | 'tick'>): Promise<ByteSource>;
  /** The other files in its folder. */
  siblings(): Entry[];
}

/** Hidden files, macOS resource forks and the lock files of an open spreadsheet. */
function isClutter(name: string): boolean {
  return name.startsWith('.') || name.startsWith('~$') || name === '__MACOSX';
}

function tooManyFiles(path: string): UserError {
  return new UserError(
    `${path}: it holds more than ${MAX_ENTRY_COUNT.toLocaleString('en')} files. Choose the data set's own folder or zip.`,
  );
}

/** For comparing paths that people typed, on any system and in any letter case. */
export function pathParts(path: string): string[] {
  return path
    .normalize('NFC')
    .toLowerCase()
    .split(/[/\\]/)
    .filter((part) => part !== '' && part !== '.');
}

export function fileEntry(path: string): Entry {
  return {
    name: basename(path),
    path,
    read: (limitBytes) => Promise.resolve().then(() => readWholeFile(path, limitBytes)),
    open: () => Promise.resolve().then(() => fileSource(path)),
    siblings: () =>
      readdirSync(dirname(path), { withFileTypes: true })
        .filter((child) => !child.isDirectory() && !isClutter(child.name) && child.name !== basename(path))
        .map((child) => fileEntry(join(dirname(path), child.name))),
  };
}

function folderEntries(root: string): Entry[] {
  const entries: Entry[] = [];
  const visit = (folder: string, depth: number): void => {
    for (const child of readdirSync(folder, { withFileTypes: true })) {
      if (isClutter(child.name)) continue;
      if (!child.isDirectory()) entries.push(fileEntry(join(folder, child.name)));
      else if (depth < MAX_FOLDER_DEPTH) visit(join(folder, child.name), depth + 1);
      if (entries.length > MAX_ENTRY_COUNT) throw tooManyFiles(root);
    }
  };
  try {
    visit(root, 0);
  } catch (error) {
    throw error instanceof UserError
      ? error
      : fileError((error as NodeJS.ErrnoException).path ?? root, error);
  }
  return entries;
}

function zipEntries(path: string): Entry[] {
  const zip = readWholeFile(path, MAX_ZIP_BYTES);
  let listed: ZippedFile[];
  try {
    listed = listZip(zip);
  } catch (error) {
    throw new UserError(`${basename(path)}: this zip is damaged or incomplete (${messageOf(error)}).`);
  }
  if (listed.length > MAX_ENTRY_COUNT) throw tooManyFiles(path);
  return listed.flatMap((file) => {
    const parts = file.name.split(/[/\\]/);
    const name = parts[parts.length - 1];
    if (name === '' || parts.some((part) => part !== '.' && isClutter(part))) return [];
    const read = (limitBytes: number): Uint8Array => {
      checkSize(name, file.unpackedBytes, limitBytes);
      try {
        return unpack(zip, [file])[0];
      } catch (error) {
        throw new UserError(`${name}: it cannot be unpacked from ${basename(path)} (${messageOf(error)}).`);
      }
    };
    return {
      name,
      path: file.name,
      read: (limit: number) => Promise.resolve().then(() => read(limit)),
      open: () => Promise.resolve().then(() => bytesSource(name, read(2 ** 29))),
      siblings: () => [],
    };
  });
}

/** The files in a folder or zip, or the file itself. */
export function entriesOf(path: string): Entry[] {
  if (statOf(path).isDirectory()) return folderEntries(path);
  return /\.zip$/i.test(path) ? zipEntries(path) : [fileEntry(path)];
}
