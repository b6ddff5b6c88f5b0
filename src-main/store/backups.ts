import type { Database } from 'better-sqlite3';
import type { Backup } from '../../src-shared/api/safety.ts';

/** Newest first. */
export function listBackups(db: Database): Backup[] {
  return db
    .prepare<[], string>('SELECT backup_json FROM backups')
    .pluck()
    .all()
    .map((json) => JSON.parse(json) as Backup)
    .sort((a, b) => b.madeAt.localeCompare(a.madeAt));
}

/** It replaces an earlier one of the same path. */
export function rememberBackup(db: Database, backup: Backup): Backup {
  db.prepare('INSERT OR REPLACE INTO backups (path, backup_json) VALUES (?, ?)').run(
    backup.path,
    JSON.stringify(backup),
  );
  return backup;
}

export function forgetBackup(db: Database, path: string): void {
  db.prepare('DELETE FROM backups WHERE path = ?').run(path);
}

export function madeNow(path: string, kind: Backup['kind'], participants: string[] | null): Backup {
  return {
    path,
    madeAt: new Date().toISOString(),
    kind,
    encrypted: false,
    participants,
    holdsWithdrawn: false,
  };
}
