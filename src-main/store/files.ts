// The files in a workspace's folder.
import { chmodSync, closeSync, mkdtempSync, openSync, readdirSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export const WORKSPACE_FILE = 'stillwave.sqlite';
/** Holds the copies that Stillwave makes by itself. */
export const COPIES_FOLDER = 'copies';
export const OWN_NAME = /^((stillwave|feature-cache)\.sqlite(-wal|-shm)?|(open|recording)\.lock|copies)$/;
const STICKY = 0o1000;

/** Never opens an existing file: closing any descriptor of it would drop this process's POSIX locks. */
export function createIfMissing(file: string): void {
  try {
    closeSync(openSync(file, 'wx', 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}

export function sizeOf(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}

/** For folders and files that were copied or made by hand. A home folder, or one like /tmp, serves others too. */
export function keepPrivate(folder: string): void {
  const own = readdirSync(folder).flatMap((name) => (OWN_NAME.test(name) ? join(folder, name) : []));
  for (const path of resolve(folder) === homedir() ? own : [folder, ...own]) {
    try {
      const { mode } = statSync(path);
      if (mode & 0o077 && !(mode & STICKY)) chmodSync(path, mode & 0o700);
    } catch {
      // Some disks know no modes, and another process may have just removed its journal.
    }
  }
}

/** Unencrypted working copies stay on the workspace's disk. `DroppedFiles` removes what a crash leaves of them. */
export function makeScratch(folder: string): { path: string; remove(): void } {
  const path = mkdtempSync(join(folder, `scratch-${process.pid}-`));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

/** The present moment, as part of a file's name. */
export function timeStamp(): string {
  return new Date().toISOString().replace(/[:.]/g, '-');
}
