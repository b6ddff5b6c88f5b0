import { mkdirSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { BACKUP_EXTENSION } from '../../src-shared/api/safety.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { madeNow, rememberBackup } from './backups.ts';
import {
  COPIES_FOLDER,
  createIfMissing,
  keepPrivate,
  makeScratch,
  sizeOf,
  timeStamp,
  WORKSPACE_FILE,
} from './files.ts';
import { Presence, tryRecordingLock } from './locks.ts';
import { formatVersion, migrate, MIGRATIONS } from './migrations/index.ts';
import { flush, writeSnapshot } from './snapshot.ts';
import {
  checkIsOurs,
  checkRecords,
  checkSchema,
  damage,
  readUntouched,
  withAdvice,
  withOpen,
} from './soundness.ts';

const WAL_ATTEMPTS = 5;

export interface Workspace {
  folder: string;
  db: Database;
}

export function defaultWorkspaceFolder(): string {
  return process.env.STILLWAVE_WORKSPACE || join(homedir(), 'Stillwave');
}

function checkUsable(folder: string, migrations: readonly string[]): void {
  const file = join(folder, WORKSPACE_FILE);
  const hasLog = sizeOf(`${file}-wal`) > 0;
  if (sizeOf(file) === 0) {
    // SQLite would delete the log, which may be all that is left.
    if (hasLog) throw damage('empty');
    return;
  }
  const check = (db: Database): void => {
    checkIsOurs(db, migrations.length);
    checkSchema(db, migrations);
    checkRecords(db);
  };
  // An ordinary connection clears the side files away as it closes, which does no harm if there were none.
  if (hasLog || sizeOf(`${file}-shm`) > 0) readUntouched(folder, folder, check);
  else withOpen(new Sqlite(file), check);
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

/** A further connection to a database that has been checked. */
export function connect(file: string): Database {
  const db = new Sqlite(file);
  db.pragma('synchronous = FULL');
  db.pragma('foreign_keys = ON');
  return db;
}

function upgrade({ db, folder }: Workspace, migrations: readonly string[]): void {
  const release = tryRecordingLock(folder);
  if (!release)
    throw new UserError('it needs an upgrade, and another Stillwave is at work in it. Close that first.');
  const scratch = makeScratch(folder);
  try {
    const codes = writeSnapshot(db, join(scratch.path, WORKSPACE_FILE));
    const path = join(folder, COPIES_FOLDER, `before-upgrade-${timeStamp()}.${BACKUP_EXTENSION}`);
    mkdirSync(join(folder, COPIES_FOLDER), { recursive: true, mode: 0o700 });
    renameSync(join(scratch.path, WORKSPACE_FILE), path);
    flush(path);
    rememberBackup(db, madeNow(path, 'before-upgrade', codes));
    migrate(db, migrations);
  } finally {
    scratch.remove();
    release();
  }
}

/** Opens the workspace in `folder`, making it if there is none. One that is refused is left as it was. */
export function openWorkspace(folder: string, migrations = MIGRATIONS): Workspace {
  let db: Database | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    checkUsable(folder, migrations);
    keepPrivate(folder);
    const file = join(folder, WORKSPACE_FILE);
    // Made here for its owner-only mode, which SQLite passes on to the journal files.
    createIfMissing(file);
    db = connect(file);
    const workspace = { folder: resolve(folder), db };
    const version = formatVersion(db);
    // It can be set only before anything is written, and lets removed data give back its room.
    if (version === 0) db.pragma('auto_vacuum = INCREMENTAL');
    useWriteAheadLog(db);
    if (version === 0) migrate(db, migrations);
    else if (version < migrations.length) upgrade(workspace, migrations);
    return workspace;
  } catch (error) {
    db?.close();
    throw new UserError(`Cannot open the workspace in ${folder}: ${messageOf(withAdvice(error))}`);
  }
}

/** Opens it, and lets other processes know until `presence.leave()`. */
export function enterWorkspace(folder: string): Workspace & { presence: Presence } {
  const presence = new Presence(resolve(folder));
  let workspace: Workspace | undefined;
  try {
    // Waits for a restore to end. Entering at once would hide that the workspace was left by a crash.
    if (presence.hasLockFile) presence.enter();
    presence.leave();
    workspace = openWorkspace(folder);
    presence.enter();
    return { ...workspace, presence };
  } catch (error) {
    workspace?.db.close();
    throw error;
  }
}
