// SQLite's locks on empty files, so the system frees them when their process dies, however that happens.
import Sqlite from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { createIfMissing } from './files.ts';

const EXCLUSIVE = 'BEGIN EXCLUSIVE';
const SHARED = 'BEGIN; SELECT 1 FROM sqlite_schema';
const OPEN_LOCK = 'open.lock';
/** Long enough for another process that only looks whether anybody is there. */
const ENTER_WAIT_MS = 2000;

/** The function that gives the lock up; null if it could not be had. */
type Release = (() => void) | null;

function tryLock(file: string, sql: string, timeout = 0): Release {
  createIfMissing(file);
  const lock = new Sqlite(file, { timeout });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec(sql);
    return () => lock.close();
  } catch (error) {
    lock.close();
    if (error instanceof Sqlite.SqliteError && error.code === 'SQLITE_BUSY') return null;
    throw error;
  }
}

/** Takes the workspace's right to record, which keeps out other recorders and bulk writes. */
export function tryRecordingLock(folder: string): Release {
  return tryLock(join(folder, 'recording.lock'), EXCLUSIVE);
}

/** Keeps recorders out, but not other bulk writes. */
export function tryBulkWriteLock(folder: string): Release {
  return tryLock(join(folder, 'recording.lock'), SHARED);
}

/** Whether any Stillwave, this one included, has the workspace open. */
export function isInUse(folder: string): boolean {
  const file = join(folder, OPEN_LOCK);
  if (!existsSync(file)) return false;
  try {
    const release = tryLock(file, EXCLUSIVE);
    release?.();
    return release === null;
  } catch (error) {
    // No other process can be writing to a read-only disk, so the lock counts as free.
    if (error instanceof Sqlite.SqliteError && /READONLY|CANTOPEN/.test(error.code)) return false;
    throw error;
  }
}

/** Tells other processes that this one has the workspace open. */
export class Presence {
  readonly #file: string;
  #release: Release = null;

  constructor(folder: string) {
    this.#file = join(folder, OPEN_LOCK);
  }

  /** Whether entering would add no file to the folder. */
  get hasLockFile(): boolean {
    return existsSync(this.#file);
  }

  enter(): void {
    this.#release ??= tryLock(this.#file, SHARED, ENTER_WAIT_MS);
    if (!this.#release)
      throw new UserError(
        say`Another Stillwave is upgrading, restoring or erasing in this workspace. Wait for it to finish.`,
      );
  }

  leave(): void {
    this.#release?.();
    this.#release = null;
  }

  /** Runs `work` if nobody is in the workspace, and keeps others out meanwhile. Returns whether it did. */
  tryAlone(work: () => void): boolean {
    const release = tryLock(this.#file, EXCLUSIVE);
    try {
      if (release) work();
      return release !== null;
    } finally {
      release?.();
    }
  }

  /** No other process has the workspace open, or can open it, while `work` runs. */
  async alone<T>(work: () => Promise<T>): Promise<T> {
    const hadEntered = this.#release !== null;
    this.leave();
    const release = tryLock(this.#file, EXCLUSIVE);
    try {
      if (!release) throw new UserError(say`Another Stillwave has this workspace open. Close it first.`);
      return await work();
    } finally {
      release?.();
      if (hadEntered) this.enter();
    }
  }
}
