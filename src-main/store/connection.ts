// The connection itself: how it is opened, and what is asked of SQLite rather than of a table.

import Sqlite, { type Database, type Statement } from 'better-sqlite3';
import { memoised } from '../../src-shared/memoised.ts';
import { migrate } from './migrations/index.ts';

export function openToRead(file: string): Database {
  return new Sqlite(file, { readonly: true });
}

/** An empty workspace that no crash can leave behind. Its first session gets `firstSessionId`. */
export function openInMemory(firstSessionId: number): Database {
  const db = new Sqlite(':memory:');
  migrate(db);
  db.prepare("INSERT INTO sqlite_sequence VALUES ('sessions', ?)").run(BigInt(firstSessionId - 1));
  return db;
}

/** Makes a change and takes it back. */
export function rehearse<T>(db: Database, change: () => T): T {
  db.exec('BEGIN IMMEDIATE');
  try {
    return change();
  } finally {
    if (db.inTransaction) db.exec('ROLLBACK');
  }
}

/** Moves the log into the file. False if another program is still reading it. */
export function emptyLog(db: Database): boolean {
  return db.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) !== 1;
}

/** For a working copy, which need never reach the disk. */
export function skipFlushing(db: Database): void {
  db.pragma('synchronous = OFF');
}

export function overwriteWhatIsDeleted(db: Database): void {
  db.pragma('secure_delete = ON');
}

/** A further connection to a database that has been checked. */
export function connect(file: string): Database {
  const db = new Sqlite(file);
  db.pragma('synchronous = FULL');
  db.pragma('foreign_keys = ON');
  return db;
}

const statementsOf = memoised<Database, Map<string, Statement>>(() => new Map());

/** For a statement that runs once for each session. */
export function prepared<Row>(db: Database, sql: string): Statement<unknown[], Row> {
  const known = statementsOf(db);
  if (!known.has(sql)) known.set(sql, db.prepare(sql));
  return known.get(sql) as Statement<unknown[], Row>;
}
