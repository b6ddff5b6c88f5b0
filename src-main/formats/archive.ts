import { readdirSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { sum } from '../../src-shared/numbers.ts';
import { bytesSource, fileSource, ScratchFile } from './byte-source.ts';
import { checkSize, fileError, GIGABYTE, MEGABYTE, readWholeFile, sizeOfFile, statOf } from './files.ts';
import type { Entry } from './format.ts';
import { looksLikeZip, MAX_ENTRY_COUNT, openZip, tooManyFiles, type ZippedFile } from './zip.ts';

export const MAX_FILE_BYTES = 32 * GIGABYTE;
const MAX_UNPACKED_BYTES = 128 * GIGABYTE;
/** EEG as text packs about five to one. Smaller zips may pack tighter, as a flat recording does. */
export const MAX_EXPANSION = 100;
export const EXPANSION_APPLIES_FROM_BYTES = 512 * MEGABYTE;
const MAX_FOLDER_DEPTH = 8;
/** A larger file from a zip goes to a scratch file. */
const HELD_BYTES = 8 * MEGABYTE;

/** Hidden files, macOS resource forks and the lock files of an open spreadsheet. */
function isClutter(name: string): boolean {
  return name.startsWith('.') || name.startsWith('~$') || name === '__MACOSX';
}

/** For comparing paths that people typed, on any system and in any letter case. */
export function pathParts(path: string): string[] {
  return path
    .normalize('NFC')
    .toLowerCase()
    .split(/[/\\]/)
    .filter((part) => part !== '' && part !== '.');
}

function headOf(path: string, byteCount: number): Buffer {
  const source = fileSource(path);
  try {
    return source.read(0, byteCount);
  } finally {
    source.close();
  }
}

export function fileEntry(path: string): Entry {
  const name = basename(path);
  return {
    name,
    path,
    head: (byteCount) => Promise.resolve().then(() => headOf(path, byteCount)),
    read: (limitBytes) => Promise.resolve().then(() => readWholeFile(path, limitBytes)),
    open: () =>
      Promise.resolve().then(() => {
        checkSize(name, sizeOfFile(path), MAX_FILE_BYTES);
        return fileSource(path);
      }),
    siblings: () => folderEntries(dirname(path), 0).filter((other) => other.name !== name),
  };
}

function folderEntries(root: string, maxDepth: number): Entry[] {
  const entries: Entry[] = [];
  const visit = (folder: string, depth: number): void => {
    for (const child of readdirSync(folder, { withFileTypes: true })) {
      if (isClutter(child.name)) continue;
      if (!child.isDirectory()) entries.push(fileEntry(join(folder, child.name)));
      else if (depth < maxDepth) visit(join(folder, child.name), depth + 1);
      if (maxDepth > 0 && entries.length > MAX_ENTRY_COUNT) throw tooManyFiles();
    }
  };
  try {
    visit(root, 0);
  } catch (error) {
    throw fileError((error as NodeJS.ErrnoException).path ?? root, error);
  }
  return entries;
}

function zippedEntry(file: ZippedFile, zipName: string, siblings: () => Entry[]): Entry {
  const name = posix.basename(file.name);
  async function* pieces(): AsyncGenerator<Buffer> {
    try {
      yield* file.pieces();
    } catch (error) {
      throw new UserError(say`${name}: it cannot be unpacked from ${zipName} (${messageOf(error)}).`);
    }
  }
  const head = async (byteCount: number): Promise<Buffer> => {
    const held: Buffer[] = [];
    let size = 0;
    for await (const piece of pieces()) {
      held.push(piece);
      if ((size += piece.length) > byteCount) break;
    }
    return Buffer.concat(held, Math.min(size, byteCount));
  };
  return {
    name,
    path: file.name,
    head,
    siblings,
    async read(limitBytes) {
      checkSize(name, file.unpackedBytes, limitBytes);
      return head(limitBytes);
    },
    async open(context) {
      checkSize(name, file.unpackedBytes, MAX_FILE_BYTES);
      if (file.unpackedBytes <= HELD_BYTES) return bytesSource(name, await head(HELD_BYTES));
      const scratch = new ScratchFile(context.scratchFolder, name);
      try {
        for await (const piece of pieces()) {
          scratch.append(piece);
          if (scratch.size % HELD_BYTES < piece.length) await context.tick(scratch.size / file.unpackedBytes);
        }
        return scratch;
      } catch (error) {
        scratch.close();
        throw error;
      }
    },
  };
}

function checkExpansion(files: readonly ZippedFile[], zipBytes: number): void {
  const unpackedBytes = sum(files.map((file) => file.unpackedBytes));
  if (unpackedBytes > MAX_UNPACKED_BYTES)
    throw new UserError(say`it unpacks to more than the limit of ${MAX_UNPACKED_BYTES / GIGABYTE} GB`);
  if (unpackedBytes > Math.max(EXPANSION_APPLIES_FROM_BYTES, MAX_EXPANSION * zipBytes))
    throw new UserError(
      say`it unpacks to more than the limit of ${MAX_EXPANSION} times its size. If you trust it, unpack it and choose the folder`,
    );
}

/** The files of some paths, with folders and zips opened up. */
export class Archive {
  readonly entries: Entry[] = [];
  /** The files that were named one by one. */
  readonly chosen = new Set<Entry>();
  /** The name of the first zip or folder. The names of single files may be people's. */
  title: string | null = null;
  readonly #closers: (() => void)[] = [];

  /** Runs `work` while the zips are open. */
  static async use<T>(paths: readonly string[], work: (archive: Archive) => Promise<T>): Promise<T> {
    const archive = new Archive();
    try {
      for (const path of new Map(paths.map((one) => [resolve(one), one])).values()) await archive.#add(path);
      return await work(archive);
    } finally {
      for (const close of archive.#closers) close();
    }
  }

  async #add(path: string): Promise<void> {
    if (statOf(path).isDirectory()) this.entries.push(...folderEntries(path, MAX_FOLDER_DEPTH));
    // A workbook is a zip too.
    else if (/\.zip$/i.test(path) || (!/\.xlsx$/i.test(path) && looksLikeZip(headOf(path, 4))))
      await this.#addZip(path);
    else {
      const entry = fileEntry(path);
      this.entries.push(entry);
      this.chosen.add(entry);
      return;
    }
    this.title ??=
      basename(resolve(path))
        .replace(/\.zip$|\p{Cc}/giu, '')
        .trim() || null;
  }

  async #addZip(path: string): Promise<void> {
    const zipBytes = sizeOfFile(path);
    try {
      const zip = await openZip(path);
      this.#closers.push(() => zip.close());
      checkExpansion(zip.files, zipBytes);
      const files = zip.files.filter(
        ({ name }) => !name.endsWith('/') && !name.split('/').some((part) => part !== '.' && isClutter(part)),
      );
      for (const together of Map.groupBy(files, ({ name }) => posix.dirname(name)).values()) {
        const entries: Entry[] = together.map((file, index) =>
          zippedEntry(file, basename(path), () => entries.toSpliced(index, 1)),
        );
        this.entries.push(...entries);
      }
    } catch (error) {
      throw fileError(
        basename(path),
        error instanceof UserError ? error : say`this zip is damaged or incomplete (${messageOf(error)})`,
      );
    }
  }
}
