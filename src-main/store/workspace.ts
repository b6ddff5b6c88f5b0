import { closeSync, mkdirSync, openSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { APPLICATION_ID, formatVersion, migrate, MIGRATIONS } from './migrations/index.ts';

export const WORKSPACE_FILE = 'stillwave.sqlite';
const WAL_ATTEMPTS = 5;

export interface Workspace {
  folder: string;
  db: Database;
}

export function defaultWorkspaceFolder(): string {
  return process.env.STILLWAVE_WORKSPACE || join(homedir(), 'Stillwave');
}

function checkIsOurs(db: Database): void {
  const isEmpty = db.prepare('SELECT 1 FROM sqlite_schema').get() === undefined && formatVersion(db) === 0;
  if (!isEmpty && db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new UserError(`${WORKSPACE_FILE} is not a Stillwave workspace. Choose another folder.`);
  }
  if (formatVersion(db) > MIGRATIONS.length) {
    throw new UserError('it was written by a newer Stillwave. Update Stillwave to open it.');
  }
}

/** When two processes switch a new file at once, SQLite refuses one of them without waiting. */
function useWriteAheadLog(db: Database): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return void db.pragma('journal_mode = WAL');
    } catch (error) {
      const isBusy = error instanceof Sqlite.SqliteError && error.code === 'SQLITE_BUSY';
      if (!isBusy || attempt === WAL_ATTEMPTS) throw error;
      // This does wait, until the other has finished.
      db.exec('BEGIN IMMEDIATE; COMMIT');
    }
  }
}

function causeOf(error: unknown): string {
  if (!(error instanceof Sqlite.SqliteError && /^SQLITE_(NOTADB|CORRUPT)/.test(error.code)))
    return messageOf(error);
  return `${WORKSPACE_FILE} is damaged (${error.message}). Put back a backup of it, or choose another folder.`;
}

/** Opens the workspace in `folder`, making it if there is none. */
export function openWorkspace(folder: string): Workspace {
  let db: Database | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const file = join(folder, WORKSPACE_FILE);
    // Made here for its owner-only mode, which SQLite passes on to the journal files.
    createIfMissing(file);
    db = new Sqlite(file);
    checkIsOurs(db);
    // It can be set only before anything is written, and lets removed data give back its room.
    if (formatVersion(db) === 0) db.pragma('auto_vacuum = INCREMENTAL');
    useWriteAheadLog(db);
    db.pragma('synchronous = FULL');
    db.pragma('foreign_keys = ON');
    migrate(db);
    return { folder: resolve(folder), db };
  } catch (error) {
    db?.close();
    throw new UserError(`Cannot open the workspace in ${folder}: ${causeOf(error)}`);
  }
}

/** Never opens an existing file: closing any descriptor of it would drop this process's POSIX locks. */
export function createIfMissing(file: string): void {
  try {
    closeSync(openSync(file, 'wx', 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}
