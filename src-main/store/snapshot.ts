// An unencrypted backup is an ordinary SQLite file with a checksum after its last page, as SQLite's own checks would
// miss a changed sample.
import Sqlite, { type Database } from 'better-sqlite3';
import { createHash } from 'node:crypto';
import { appendFileSync, closeSync, fsyncSync, openSync, readSync, truncateSync } from 'node:fs';
import { createIfMissing, sizeOf } from './files.ts';
import { checkWhole, damage, withOpen } from './soundness.ts';

const MARK = Buffer.from('stillwave-sha256');
const TRAILER_BYTES = MARK.length + 32;
const SMALLEST_PAGE_BYTES = 512;
const BLOCK_BYTES = 2 ** 20;

/** The bytes from `start` to `end`, in blocks. */
export function* blocksOf(
  file: string,
  start: number,
  end: number,
  blockBytes = BLOCK_BYTES,
): Generator<Buffer> {
  const descriptor = openSync(file, 'r');
  try {
    for (let at = start; at < end; at += blockBytes) {
      const block = Buffer.alloc(Math.min(blockBytes, end - at));
      let filled = 0;
      for (let count = -1; count !== 0 && filled < block.length; filled += count)
        count = readSync(descriptor, block, filled, block.length - filled, at + filled);
      yield block.subarray(0, filled);
    }
  } finally {
    closeSync(descriptor);
  }
}

export function flush(file: string): void {
  const descriptor = openSync(file, 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Makes a renaming last through a power cut, where the system can. */
export function flushFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } catch {
    // Some file systems cannot flush a folder, and the file itself is already on disk.
  } finally {
    closeSync(descriptor);
  }
}

function trailerFor(file: string, byteCount: number): Buffer {
  const hash = createHash('sha256');
  for (const block of blocksOf(file, 0, byteCount)) hash.update(block);
  return Buffer.concat([MARK, hash.digest()]);
}

/** One moment of `db`, without its free pages. It only reads, so it holds up no writer. */
export function copyInto(db: Database, file: string): void {
  createIfMissing(file);
  db.prepare('VACUUM INTO ?').run(file);
}

/** Copies, checks the copy, also with `checkMore`, and returns the codes in it. */
export function writeSnapshot(db: Database, file: string, checkMore?: (copy: Database) => void): string[] {
  copyInto(db, file);
  const codes = withOpen(new Sqlite(file, { readonly: true }), (copy) => {
    checkWhole(copy);
    checkMore?.(copy);
    return copy.prepare<[], string>('SELECT code FROM participants ORDER BY code').pluck().all();
  });
  appendFileSync(file, trailerFor(file, sizeOf(file)));
  return codes;
}

/** Checks the checksum of a working copy and takes it off. A database of whole pages has none. */
export function removeChecksum(file: string): void {
  const size = sizeOf(file);
  if (size % SMALLEST_PAGE_BYTES === 0) return;
  const end = Math.max(0, size - TRAILER_BYTES);
  const [trailer] = blocksOf(file, end, size);
  if (!trailer.equals(trailerFor(file, end))) throw damage('checksum');
  truncateSync(file, end);
}
