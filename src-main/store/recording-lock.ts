import { join } from 'node:path';
import Sqlite from 'better-sqlite3';

/**
 * Takes the workspace's right to record, and returns the function that gives it up; null if it is held elsewhere.
 * It is SQLite's lock on an empty file, so the system frees it when its process dies, however that happens.
 */
export function tryRecordingLock(folder: string): (() => void) | null {
  const lock = new Sqlite(join(folder, 'recording.lock'), { timeout: 0 });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
    return () => lock.close();
  } catch (error) {
    lock.close();
    if (error instanceof Sqlite.SqliteError && error.code === 'SQLITE_BUSY') return null;
    throw error;
  }
}
