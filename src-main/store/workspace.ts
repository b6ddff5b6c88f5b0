import Sqlite, { type Database } from 'better-sqlite3';
import { randomInt } from 'node:crypto';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { BACKUP_EXTENSION } from '../../src-shared/api/safety.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { listed, say } from '../../src-shared/messages/message.ts';
import { madeNow, rememberBackup } from './backups.ts';
import { connect } from './connection.ts';
import { finishRestore, hasIncoming } from './copies.ts';
import {
  COPIES_FOLDER,
  createIfMissing,
  keepPrivate,
  makeScratch,
  sizeOf,
  timeStamp,
  WORKSPACE_FILE,
  type Workspace,
} from './files.ts';
import { isInUse, Presence, tryRecordingLock } from './locks.ts';
import { formatVersion, migrate, MIGRATIONS } from './migrations/index.ts';
import { codeEvents } from './records.ts';
import { knownBackupPaths } from './register.ts';
import { flush, writeSnapshot } from './snapshot.ts';
import {
  checkIsOurs,
  checkRecords,
  checkSchema,
  damage,
  isDamage,
  readUntouched,
  withAdvice,
  withOpen,
} from './soundness.ts';
import { settleVersions } from './versions.ts';

const WAL_ATTEMPTS = 5;
/** For others that are starting at the same moment to get out of the way. */
const SET_UP_WAIT_MS = 3000;
const AT_WORK = say`it needs an upgrade, and another Stillwave is at work in it. Close that first.`;

export function defaultWorkspaceFolder(): string {
  return process.env.STILLWAVE_WORKSPACE || join(homedir(), 'Stillwave');
}

/** Refuses what cannot be used. False if it has first to be made, upgraded or put in place. */
function isReady(folder: string, migrations: readonly string[], isOpen?: boolean): boolean {
  if (hasIncoming(folder)) return false;
  const file = join(folder, WORKSPACE_FILE);
  const hasLog = sizeOf(`${file}-wal`) > 0;
  if (sizeOf(file) === 0) {
    // A new workspace gets its name only when it is whole. SQLite would delete the log, which may be all that is left.
    if (hasLog || existsSync(file)) throw damage('empty');
    if (knownBackupPaths(folder).length === 0) return false;
    throw new UserError(
      say`${WORKSPACE_FILE} is missing. Put back a backup with \`stillwave restore FILE\`, or choose another folder to start afresh.`,
    );
  }
  const check = (db: Database): boolean => {
    checkIsOurs(db, migrations.length);
    checkSchema(db, migrations);
    checkRecords(db);
    return formatVersion(db) === migrations.length;
  };
  // An ordinary connection clears the side files away as it closes, which does no harm if there were none.
  return hasLog || sizeOf(`${file}-shm`) > 0
    ? readUntouched(folder, folder, check, isOpen)
    : withOpen(new Sqlite(file), check);
}

/** When two processes switch a new file at once, SQLite refuses one of them without waiting. */
function useWriteAheadLog(db: Database): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return void db.pragma('journal_mode = WAL');
    } catch (error) {
      const isBusy = error instanceof Sqlite.SqliteError && error.code === 'SQLITE_BUSY';
      if (!isBusy || attempt === WAL_ATTEMPTS) throw error;
      // Unlike the change of journal mode, a transaction waits until the other process has finished.
      db.exec('BEGIN IMMEDIATE; COMMIT');
    }
  }
}

/** The migrations, and then what takes today's code to work out. */
export function bringUpToDate(db: Database, migrations = MIGRATIONS): void {
  db.transaction(() => {
    migrate(db, migrations);
    codeEvents(db);
    settleVersions(db);
  })();
}

function upgrade({ db, folder }: Workspace, migrations: readonly string[]): void {
  const release = tryRecordingLock(folder);
  if (!release) throw new UserError(AT_WORK);
  const scratch = makeScratch(folder);
  try {
    const codes = writeSnapshot(db, join(scratch.path, WORKSPACE_FILE));
    const path = join(folder, COPIES_FOLDER, `before-upgrade-${timeStamp()}.${BACKUP_EXTENSION}`);
    mkdirSync(join(folder, COPIES_FOLDER), { recursive: true, mode: 0o700 });
    renameSync(join(scratch.path, WORKSPACE_FILE), path);
    flush(path);
    db.transaction(() => {
      rememberBackup(db, madeNow(path, 'before-upgrade', codes));
      bringUpToDate(db, migrations);
    }).immediate();
  } finally {
    scratch.remove();
    release();
  }
}

function create(folder: string, migrations: readonly string[]): void {
  const scratch = makeScratch(folder);
  try {
    const file = join(scratch.path, WORKSPACE_FILE);
    // Made here for its owner-only mode, which SQLite passes on to the journal files.
    createIfMissing(file);
    withOpen(connect(file), (db) => {
      // It can be set only before anything is written, and lets removed data give back its room.
      db.pragma('auto_vacuum = INCREMENTAL');
      db.transaction(() => migrate(db, migrations))();
      useWriteAheadLog(db);
    });
    renameSync(file, join(folder, WORKSPACE_FILE));
  } finally {
    scratch.remove();
  }
}

/** Finishes a restore, and makes or upgrades the workspace. Nobody else may be in it. */
function setUp(folder: string, migrations: readonly string[]): void {
  finishRestore(folder);
  if (isReady(folder, migrations)) return;
  const file = join(folder, WORKSPACE_FILE);
  if (!existsSync(file)) return create(folder, migrations);
  withOpen(connect(file), (db) => {
    useWriteAheadLog(db);
    if (formatVersion(db) === 0) migrate(db, migrations);
    else upgrade({ db, folder }, migrations);
  });
}

function opening(given: string, prepare: (folder: string) => void): Workspace {
  const folder = resolve(given);
  let db: Database | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    prepare(folder);
    keepPrivate(folder);
    db = connect(join(folder, WORKSPACE_FILE));
    useWriteAheadLog(db);
    return { folder, db };
  } catch (error) {
    db?.close();
    const isLost = isDamage(error) || !existsSync(join(folder, WORKSPACE_FILE));
    const backups = isLost ? knownBackupPaths(folder) : [];
    const hint = backups.length > 0 ? say` Its backups, newest first: ${listed(backups, 5)}` : '';
    throw new UserError(say`Cannot open the workspace in ${given}: ${messageOf(withAdvice(error))}${hint}`);
  }
}

/** For a caller that has the folder to itself. It is made if there is none, and one that is refused is left as it was. */
export function openWorkspace(folder: string, migrations = MIGRATIONS): Workspace {
  return opening(folder, (place) => setUp(place, migrations));
}

/** Opens it beside other processes. From before its file is opened until `presence.leave()`, none can replace that. */
export function enterWorkspace(given: string): Workspace & { presence: Presence } {
  const presence = new Presence(resolve(given));
  const enter = (folder: string): void => {
    // A folder that is refused gets no lock file.
    if (!presence.hasLockFile) isReady(folder, MIGRATIONS);
    for (const untilMs = Date.now() + SET_UP_WAIT_MS; ;) {
      // Asked first, as entering hides that the workspace was left by a crash.
      const isOpen = isInUse(folder);
      presence.enter();
      if (isReady(folder, MIGRATIONS, isOpen)) return;
      presence.leave();
      if (presence.tryAlone(() => setUp(folder, MIGRATIONS))) continue;
      if (Date.now() > untilMs) throw new UserError(AT_WORK);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, randomInt(10, 100));
    }
  };
  try {
    return { ...opening(given, enter), presence };
  } catch (error) {
    presence.leave();
    throw error;
  }
}
