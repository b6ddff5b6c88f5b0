// SQLite's locks on an empty file, so the system frees them when their process dies, however that happens.
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';

/** The function that gives the lock up; null if it could not be had. */
type Release = (() => void) | null;

function tryLock(folder: string, sql: string): Release {
  const lock = new Sqlite(join(folder, 'recording.lock'), { timeout: 0 });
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
  return tryLock(folder, 'BEGIN EXCLUSIVE');
}

/** Keeps recorders out, but not other bulk writes. */
export function tryBulkWriteLock(folder: string): Release {
  return tryLock(folder, 'BEGIN; SELECT 1 FROM sqlite_schema');
}
