import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { Backup, Withdrawal, WithdrawalRequest } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { forgetBackup, listBackups, rememberBackup } from '../store/backups.ts';
import { COPIES_FOLDER, sizeOf, WORKSPACE_FILE } from '../store/files.ts';
import { findParticipant, sameCode } from '../store/participants.ts';
import { listModels, listResults, removeModel } from '../store/results.ts';
import { withOpen } from '../store/soundness.ts';
import { isAmong, markWithdrawn, withoutPerson } from '../store/withdrawn.ts';
import { connect } from '../store/workspace.ts';
import { checkSpace, type Place } from './place.ts';

function uidsOf(db: Database, code: string): string[] {
  return db
    .prepare<[string], string>(
      'SELECT uid FROM sessions JOIN participants ON participants.id = participant_id WHERE code = ?',
    )
    .pluck()
    .all(code);
}

function storedCode(db: Database, code: string): string {
  const known = findParticipant(db, code);
  if (!known) throw new UserError(`There is no participant ${code} in this workspace.`);
  return known.code;
}

function mayHold({ participants }: Backup, code: string): boolean {
  return participants?.some((one) => sameCode(one, code)) ?? true;
}

export function previewWithdrawal(db: Database, wanted: string): Withdrawal {
  const code = storedCode(db, wanted);
  return {
    sessionCount: uidsOf(db, code).length,
    results: listResults(db).flatMap(({ id, evaluation }) => (isAmong(evaluation, code) ? id : [])),
    models: listModels(db).flatMap(({ id, name, evaluation }) =>
      isAmong(evaluation, code) ? { id, name } : [],
    ),
    backups: listBackups(db).filter((backup) => mayHold(backup, code)),
  };
}

/** Call it inside a transaction, and `scrub` afterwards. */
export function erase(db: Database, code: string): void {
  const uids = uidsOf(db, code);
  db.prepare('DELETE FROM participants WHERE code = ?').run(code);
  markWithdrawn(db, uids);
  for (const [table, rows] of Object.entries({ results: listResults(db), models: listModels(db) })) {
    const update = db.prepare(`UPDATE ${table} SET evaluation_json = ? WHERE id = ?`);
    for (const { id, evaluation } of rows) update.run(JSON.stringify(withoutPerson(evaluation, code)), id);
  }
  for (const backup of listBackups(db).filter((one) => mayHold(one, code)))
    rememberBackup(db, {
      ...backup,
      participants: backup.participants?.filter((one) => !sameCode(one, code)) ?? null,
      holdsWithdrawn: true,
    });
  db.exec('INSERT INTO unscrubbed VALUES (1) ON CONFLICT DO NOTHING');
}

export function needsScrub(db: Database): boolean {
  return db.prepare('SELECT 1 FROM unscrubbed').get() !== undefined;
}

/** Deleted rows, and earlier versions of them, linger in free space and in the log until the file is written anew. */
export function scrub(db: Database): void {
  db.exec('VACUUM');
  const isBusy = db.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 1;
  if (isBusy)
    throw new UserError(
      'The participant is removed, but another program is reading the workspace, so traces remain in its file. Close that program and start Stillwave again.',
    );
  db.exec('DELETE FROM unscrubbed');
}

/** Returns what still derives from them. */
export function withdraw({ folder }: Place, request: WithdrawalRequest): Withdrawal {
  return withOpen(connect(join(folder, WORKSPACE_FILE)), (db) => {
    const found = previewWithdrawal(db, request.code);
    const copies = found.backups.filter(({ kind }) => request.deleteCopies && kind !== 'manual');
    checkSpace(folder, 2 * sizeOf(db.name));
    db.pragma('secure_delete = ON');
    // By name, so that a workspace that was moved deletes its own copies and nothing else.
    for (const { path } of copies)
      if (basename(path).startsWith('before-'))
        rmSync(join(folder, COPIES_FOLDER, basename(path)), { recursive: true, force: true });
    db.transaction(() => {
      for (const { path } of copies) forgetBackup(db, path);
      if (request.deleteModels) for (const { id } of found.models) removeModel(db, id);
      erase(db, storedCode(db, request.code));
    }).immediate();
    scrub(db);
    return {
      ...found,
      models: request.deleteModels ? [] : found.models,
      backups: listBackups(db).filter(({ path }) => found.backups.some((one) => one.path === path)),
    };
  });
}
