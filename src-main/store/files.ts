// The files in a workspace's folder.
import { randomBytes, randomUUID } from 'node:crypto';
import {
  chmodSync,
  closeSync,
  existsSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';

export const WORKSPACE_FILE = 'stillwave.sqlite';
/** With its side files. It comes last, so that it is never moved ahead of its log. */
export const DATABASE_FILES = ['-journal', '-shm', '-wal', ''].map((end) => WORKSPACE_FILE + end);
/** Holds the copies that Stillwave makes by itself. */
export const COPIES_FOLDER = 'copies';
const OWN_NAME =
  /^((stillwave|feature-cache)\.sqlite(-wal|-shm)?|(open|recording)\.lock|register\.json|copies)$/;
/** With the id of the process that made it. */
const WORKING_FOLDER = /^(dropped|scratch|partial)-(\d+)(?:-\w{6})?$/;
const PARTIAL = /^\.stillwave-[\da-f-]{36}\.partial$/;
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
    throw new UserError(say`${path} belongs to the workspace itself. Choose another name.`);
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

/** A temporary name beside `path`. The workspace keeps a note of it until `forget`, in case this process dies. */
export function notePartial(path: string, folder?: string): { path: string; forget: () => void } {
  const partial = join(dirname(path), `.stillwave-${randomUUID()}.partial`);
  const note = folder && join(folder, `partial-${process.pid}-${randomBytes(3).toString('hex')}`);
  try {
    if (note) writeFileSync(note, partial, { mode: 0o600, flush: true });
  } catch {
    // A full workspace disk must not stop an export to another.
  }
  return { path: partial, forget: () => void (note && rmSync(note, { force: true })) };
}

/** The unfinished backups and exports that lie in a folder. */
export function partialsIn(folder: string): string[] {
  try {
    return readdirSync(folder).flatMap((name) => (PARTIAL.test(name) ? join(folder, name) : []));
  } catch {
    return [];
  }
}

/** False if it is out of reach, as on a disk that has been unplugged. */
function removePartial(path: string): boolean {
  if (!PARTIAL.test(basename(path))) return true;
  try {
    rmSync(path, { recursive: true, force: true });
    return existsSync(dirname(path));
  } catch {
    return false;
  }
}

/**
 * The working copies, dropped files and unfinished backups and exports of a process that crashed. They may hold names,
 * or somebody who withdrew. A process id can be in use again, so only a caller that `isAlone` gets rid of all. Returns
 * those that are out of reach.
 */
export function removeLeftovers(folder: string, isAlone = false): string[] {
  return readdirSync(folder).flatMap((name) => {
    const [, kind, pid] = WORKING_FOLDER.exec(name) ?? [];
    if (!kind || (!isAlone && isRunning(Number(pid)))) return [];
    const path = join(folder, name);
    const partial = kind === 'partial' && readNote(path);
    if (partial && !removePartial(partial)) return partial;
    rmSync(path, { recursive: true, force: true });
    return [];
  });
}

/** Another process that is starting may have just dealt with it. */
function readNote(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The present moment, as part of a file's name. */
export function timeStamp(): string {
  return new Date().toISOString().replace(/[:.]/g, '-');
}

export interface Workspace {
  folder: string;
  db: Database;
}
