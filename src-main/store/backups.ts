import { basename, dirname, resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { Backup } from '../../src-shared/api/safety.ts';
import { listCopies, isCopyPath } from './copies.ts';
import { sameCode } from './participants.ts';

/** The records as they stand, also of copies that are gone. */
export function rememberedBackups(db: Database): Backup[] {
  return db
    .prepare<[], string>('SELECT backup_json FROM backups')
    .pluck()
    .all()
    .map((json) => JSON.parse(json) as Backup);
}

/** The user's own as they are remembered, and Stillwave's as they are found. Newest first. */
export function listBackups(db: Database): Backup[] {
  const remembered = rememberedBackups(db);
  const copies = listCopies(dirname(resolve(db.name))).map((copy): Backup => {
    // By name, as the workspace may have been moved.
    const record = remembered.findLast(
      ({ path, kind }) => kind === copy.kind && path.endsWith(basename(copy.path)),
    );
    return { ...madeNow(copy.path, copy.kind, null), ...copy, ...record, path: copy.path };
  });
  return [...copies, ...remembered.filter(({ kind, path }) => kind === 'manual' && !isCopyPath(path))].sort(
    (a, b) => b.madeAt.localeCompare(a.madeAt),
  );
}

function mayHold({ participants }: Backup, code: string): boolean {
  return participants?.some((one) => sameCode(one, code)) ?? true;
}

/** A backup lists the codes that its people have today. */
export function replaceInBackups(
  db: Database,
  code: string,
  codes: string[],
  changes: Partial<Backup> = {},
): void {
  for (const backup of rememberedBackups(db).filter((one) => mayHold(one, code))) {
    const others = backup.participants?.filter(
      (one) => ![code, ...codes].some((other) => sameCode(one, other)),
    );
    rememberBackup(db, { ...backup, ...changes, participants: others ? [...others, ...codes] : null });
  }
}

/** It replaces an earlier one of the same path. */
export function rememberBackup(db: Database, backup: Backup): Backup {
  db.prepare('INSERT OR REPLACE INTO backups (path, backup_json) VALUES (?, ?)').run(
    backup.path,
    JSON.stringify(backup),
  );
  return backup;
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
