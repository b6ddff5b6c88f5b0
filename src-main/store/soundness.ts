// Whether a database is a workspace that this version can use, found out without changing it.
import Sqlite, { type Database } from 'better-sqlite3';
import { copyFileSync, existsSync, linkSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { makeScratch, WORKSPACE_FILE } from './files.ts';
import { isInUse } from './locks.ts';
import { APPLICATION_ID, formatVersion, migrate } from './migrations/index.ts';

export function damage(finding: string): Error {
  return new Sqlite.SqliteError(finding, 'SQLITE_CORRUPT');
}

export function isDamage(error: unknown): boolean {
  return error instanceof Sqlite.SqliteError && /^SQLITE_(NOTADB|CORRUPT)/.test(error.code);
}

export function isWriteFailure(error: unknown): boolean {
  const { code = '' } = error as { code?: string };
  return /^(SQLITE_(FULL|IOERR(?!_(SHORT_)?READ))|E(FBIG|NOSPC|DQUOT)$)/.test(code);
}

/** Turns a report of damage or of a refused write into advice, and passes any other error on. */
export function withAdvice(error: unknown): unknown {
  if (error instanceof Error && isWriteFailure(error))
    return new UserError(
      say`The workspace’s disk refused a write: it is full or failing, or allows no file so large. What was stored before is kept.`,
    );
  if (!isDamage(error)) return error;
  return new UserError(
    say`${WORKSPACE_FILE} is damaged. Close Stillwave and put back a backup with \`stillwave restore FILE\`, which keeps the damaged file.`,
  );
}

export function checkIsOurs(db: Database, newestVersion: number): void {
  const isEmpty = db.prepare('SELECT 1 FROM sqlite_schema').get() === undefined && formatVersion(db) === 0;
  if (!isEmpty && db.pragma('application_id', { simple: true }) !== APPLICATION_ID)
    throw new UserError(say`it is not a Stillwave workspace. Choose another.`);
  if (formatVersion(db) > newestVersion)
    throw new UserError(say`it was written by a newer Stillwave. Update Stillwave to open it.`);
}

function columnsOf(db: Database): string[] {
  return db
    .prepare<[], string>(
      `SELECT one.name || '.' || part.name FROM sqlite_schema AS one, pragma_table_info(one.name) AS part
       WHERE one.type = 'table'`,
    )
    .pluck()
    .all();
}

/** Every table and column that its format number promises. */
export function checkSchema(db: Database, migrations: readonly string[]): void {
  // At one moment, as another process may be making this workspace.
  const [version, columns] = db.transaction(() => [formatVersion(db), columnsOf(db)] as const)();
  if (version < (columns.length > 0 ? 1 : 0)) throw damage('user_version');
  const expected = withOpen(new Sqlite(':memory:'), (model) => {
    migrate(model, migrations.slice(0, version));
    return columnsOf(model);
  });
  const missing = expected.find((column) => !columns.includes(column));
  if (missing) throw damage(missing);
}

/** Everything but the samples, which may be gigabytes. */
export function checkRecords(db: Database): void {
  const faulty = db.prepare(
    `SELECT 1 FROM sqlite_schema AS one, pragma_quick_check(one.name)
     WHERE one.type = 'table' AND one.name NOT IN ('chunks', 'checksums', 'stream_chunks') AND quick_check != 'ok'`,
  );
  if (faulty.get()) throw damage('quick_check');
}

export function checkWhole(db: Database): void {
  if (db.pragma('integrity_check(1)', { simple: true }) !== 'ok') throw damage('integrity_check');
  if (db.prepare('PRAGMA foreign_key_check').get()) throw damage('foreign_key_check');
}

export function withOpen<T>(db: Database, work: (db: Database) => T): T {
  try {
    return work(db);
  } finally {
    db.close();
  }
}

/**
 * Even a reader makes or rewrites the side files of a database. So one that nobody has open is read under another
 * name, in a folder made in `scratchParent`.
 */
export function readUntouched<T>(
  folder: string,
  scratchParent: string,
  read: (db: Database) => T,
  isOpen = isInUse(folder),
): T {
  const readIn = (place: string): T =>
    withOpen(new Sqlite(join(place, WORKSPACE_FILE), { readonly: true }), read);
  if (isOpen) return readIn(folder);
  const scratch = makeScratch(scratchParent);
  try {
    for (const name of [WORKSPACE_FILE, `${WORKSPACE_FILE}-wal`]) {
      const [from, to] = [join(folder, name), join(scratch.path, name)];
      try {
        linkSync(from, to);
      } catch {
        if (existsSync(from)) copyFileSync(from, to);
      }
    }
    return readIn(scratch.path);
  } finally {
    scratch.remove();
  }
}
