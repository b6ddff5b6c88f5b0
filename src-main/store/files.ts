// The files in a workspace's folder.
import {
  chmodSync,
  closeSync,
  mkdtempSync,
  openSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';

export const WORKSPACE_FILE = 'stillwave.sqlite';
/** Holds the copies that Stillwave makes by itself. */
export const COPIES_FOLDER = 'copies';
const OWN_NAME = /^((stillwave|feature-cache)\.sqlite(-wal|-shm)?|(open|recording)\.lock|copies)$/;
/** With the id of the process that made it. */
const WORKING_FOLDER = /^(?:dropped|scratch)-(\d+)(?:-\w{6})?$/;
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

function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** For whatever writes to a path that a user gave. */
export function checkIsNotOwn(folder: string, path: string): void {
  const file = realPathOf(path);
  if (OWN_NAME.test(basename(file)) && realPathOf(dirname(file)) === realPathOf(folder))
    throw new UserError(`${path} belongs to the workspace itself. Choose another name.`);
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

/** Unencrypted working copies stay on the workspace's disk. */
export function makeScratch(folder: string): { path: string; remove(): void } {
  const path = mkdtempSync(join(folder, `scratch-${process.pid}-`));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

export function droppedFolder(folder: string): string {
  return join(folder, `dropped-${process.pid}`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The working copies and dropped files of a process that crashed. They may hold names, or somebody who withdrew. */
export function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = WORKING_FOLDER.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) rmSync(join(folder, name), { recursive: true, force: true });
  }
}

/** The present moment, as part of a file's name. */
export function timeStamp(): string {
  return new Date().toISOString().replace(/[:.]/g, '-');
}
