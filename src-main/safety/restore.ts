import { existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { Backup, Restored, Source } from '../../src-shared/api/safety.ts';
import { countOf } from '../../src-shared/text.ts';
import { listBackups, madeNow, rememberBackup } from '../store/backups.ts';
import { COPIES_FOLDER, sizeOf, timeStamp, WORKSPACE_FILE } from '../store/files.ts';
import { listParticipants } from '../store/participants.ts';
import { listHeaders } from '../store/sessions.ts';
import { copyInto, flush } from '../store/snapshot.ts';
import { readUntouched } from '../store/soundness.ts';
import { listWithdrawn, markWithdrawn, ownersOf } from '../store/withdrawn.ts';
import { checkSpace, type Place } from './place.ts';
import { openSource } from './source.ts';
import { erase, scrub } from './withdrawal.ts';

/** Reads as much as damage allows. */
function readPresent<T>({ folder, scratch }: Place, read: (db: Database) => T): T | null {
  try {
    return readUntouched(folder, scratch, read);
  } catch {
    return null;
  }
}

/** Gives the backup's copy what has to outlive a restore: who has withdrawn, and which backups there are. */
function carryOver(place: Place, db: Database, { path, passphrase }: Source, kept: Backup | null): string[] {
  const withdrawn = readPresent(place, listWithdrawn);
  const leaving = ownersOf(db, withdrawn ?? []);
  const known = readPresent(place, listBackups) ?? [];
  db.transaction(() => {
    const codes = listParticipants(db).map(({ code }) => code);
    rememberBackup(db, {
      ...madeNow(path, 'manual', codes),
      madeAt: statSync(path).mtime.toISOString(),
      encrypted: Boolean(passphrase),
    });
    for (const backup of known) rememberBackup(db, backup);
    for (const code of leaving) erase(db, code);
    markWithdrawn(db, withdrawn ?? []);
    if (kept) rememberBackup(db, kept);
  })();
  if (leaving.length > 0) {
    scrub(db);
    return [
      `Left out ${countOf(leaving.length, 'participant')} who withdrew after this backup was made. Models in it that were trained on them are back: delete those under Models.`,
    ];
  }
  if (withdrawn) return [];
  return [
    'No record of withdrawals could be read here. Erase again anyone who withdrew after this backup was made.',
  ];
}

/**
 * The caller sees to it that no other process has the workspace open. If it has it open itself, the pages are replaced
 * in one transaction. Otherwise the files are exchanged, which works however damaged they are.
 */
export async function restore(place: Place, request: Source & { isOpen: boolean }): Promise<Restored> {
  const { folder, scratch } = place;
  const file = join(folder, WORKSPACE_FILE);
  const present = ['-journal', '-shm', '-wal', '']
    .map((end) => WORKSPACE_FILE + end)
    .filter((name) => existsSync(join(folder, name)));
  const keptIn = present.length > 0 ? join(folder, COPIES_FOLDER, `before-restore-${timeStamp()}`) : null;
  const db = await openSource(place, request);
  try {
    const codes = readPresent(place, listParticipants)?.map(({ code }) => code) ?? null;
    const warnings = carryOver(
      place,
      db,
      request,
      keptIn === null ? null : madeNow(keptIn, 'before-restore', codes),
    );
    const sessionCount = listHeaders(db).length;
    if (request.isOpen) {
      checkSpace(folder, sizeOf(file) + 2 * sizeOf(db.name));
      const copy = join(scratch, WORKSPACE_FILE);
      readUntouched(folder, scratch, (old) => copyInto(old, copy));
      flush(copy);
      mkdirSync(keptIn!, { recursive: true, mode: 0o700 });
      renameSync(copy, join(keptIn!, WORKSPACE_FILE));
      await db.backup(file);
    } else {
      db.close();
      flush(db.name);
      if (keptIn) mkdirSync(keptIn, { recursive: true, mode: 0o700 });
      for (const name of present) renameSync(join(folder, name), join(keptIn!, name));
      renameSync(db.name, file);
    }
    return { sessionCount, keptIn, warnings };
  } finally {
    db.close();
  }
}
