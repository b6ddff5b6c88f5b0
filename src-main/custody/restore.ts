import { existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { Restored, Source } from '../../src-shared/api/safety.ts';
import { clause, countOf, listed, say, type Words } from '../../src-shared/messages/message.ts';
import { sum } from '../../src-shared/numbers.ts';
import { madeNow, rememberBackup, rememberedBackups } from '../store/backups.ts';
import { commitIncoming, finishRestore, isCopyPath, keptFolder } from '../store/copies.ts';
import { askForScrub, erase, needsScrub, scrub } from '../store/erasure.ts';
import { DATABASE_FILES, sizeOf, timeStamp, WORKSPACE_FILE } from '../store/files.ts';
import { codesWith, identitiesOf, listParticipants } from '../store/participants.ts';
import { withoutMarked } from '../store/people-in-results.ts';
import { listDraws } from '../store/plans.ts';
import { readRegister } from '../store/register.ts';
import { changeEvaluations, listModels, modelMark, readModel, removeModel } from '../store/results.ts';
import { deleteSession, listHeaders } from '../store/sessions.ts';
import { copyInto, flush } from '../store/snapshot.ts';
import { readUntouched } from '../store/soundness.ts';
import {
  hasCodeMark,
  knownAs,
  listMarks,
  listWithdrawn,
  markWithdrawn,
  withdrawnIn,
} from '../store/withdrawn.ts';
import { findDamage } from './check-samples.ts';
import { checkSpace, type Place } from './place.ts';
import { openSource } from './source.ts';

type Present = Place & { isOpen: boolean };

/** Reads as much as damage allows. */
function readPresent<T>({ folder, scratch, isOpen }: Present, read: (db: Database) => T): T | null {
  try {
    // Opening an emptied file would delete its log.
    return sizeOf(join(folder, WORKSPACE_FILE)) === 0 ? null : readUntouched(folder, scratch, read, isOpen);
  } catch {
    return null;
  }
}

/** The records of backups, with the codes that their people have in the restored workspace. */
function carryBackups(
  place: Present,
  db: Database,
  { path, passphrase }: Source,
  keptIn: string | null,
): void {
  const codes = readPresent(place, listParticipants)?.map(({ code }) => code) ?? null;
  const identities = readPresent(
    place,
    (old) => new Map(codes?.map((code) => [code, identitiesOf(old, code)])),
  );
  const restoredCodes = (code: string): string[] => {
    const found = codesWith(db, identities?.get(code) ?? []);
    return found.length > 0 ? found : [code];
  };
  const known =
    readPresent(place, rememberedBackups) ??
    readRegister(place.folder).backups.map((one) => ({ ...madeNow(one.path, 'manual', null), ...one }));
  for (const backup of keptIn === null ? known : [...known, madeNow(keptIn, 'before-restore', codes)])
    rememberBackup(db, {
      ...backup,
      participants: backup.participants && [...new Set(backup.participants.flatMap(restoredCodes))],
    });
  const record = known.find((one) => one.path === path);
  if (!isCopyPath(path))
    rememberBackup(db, {
      ...madeNow(
        path,
        'manual',
        listParticipants(db).map(({ code }) => code),
      ),
      madeAt: record?.madeAt ?? statSync(path).mtime.toISOString(),
      encrypted: Boolean(passphrase),
      holdsWithdrawn: record?.holdsWithdrawn ?? false,
    });
}

/** Erases again whatever has been erased since the backup was made. Returns the warnings. */
function carryWithdrawals(place: Present, db: Database): Words[] {
  const readable = readPresent(place, listWithdrawn);
  const marks = readable ?? readRegister(place.folder).withdrawn;
  const present = readPresent(place, listMarks) ?? new Set();
  const { codes, sessionIds } = withdrawnIn(db, marks, present);
  const models = marks.some((mark) => mark.startsWith('model:')) ? listModels(db) : [];
  for (const { id } of models) if (marks.includes(modelMark(readModel(db, id)))) removeModel(db, id);
  for (const id of sessionIds) deleteSession(db, id);
  for (const code of codes) erase(db, code, present);
  changeEvaluations(db, (evaluation) => withoutMarked(evaluation, marks));
  markWithdrawn(db, marks);
  if (sessionIds.length > 0 || listModels(db).length < models.length) askForScrub(db);
  const namesakes = listParticipants(db).flatMap(({ code }) =>
    hasCodeMark(marks, code) && !knownAs(db, code).marks.some((mark) => present.has(mark)) ? code : [],
  );
  const draws = listDraws(db);
  const lostCount = sum(
    [...(readPresent(place, listDraws) ?? [])].map(([list, count]) =>
      Math.max(0, count - (draws.get(list) ?? 0)),
    ),
  );
  const hasMarkedModel = listModels(db).some(({ evaluation }) => evaluation.holdsWithdrawn);
  return [
    codes.length > 0 &&
      say`Left out ${countOf(codes.length, 'participant')} who withdrew after this backup was made.${hasMarkedModel ? clause` Models that were trained on them are marked under Models.` : clause``}`,
    sessionIds.length > 0 &&
      say`Left out ${countOf(sessionIds.length, 'session')} that was moved to somebody who then withdrew.`,
    namesakes.length > 0 &&
      say`Somebody who withdrew had the code ${listed(namesakes)}. If it is the same person, erase them again.`,
    lostCount > 0 &&
      say`Allocations made since this backup: ${lostCount}. Do not allocate those people again: merge the workspace that was put aside.`,
    readable === null &&
      marks.length === 0 &&
      say`No record of withdrawals could be read here. Erase again anyone who withdrew after this backup was made.`,
  ].filter((text) => text !== false);
}

/**
 * The caller sees to it that no other process has the workspace open. If it has it open itself, the pages are replaced
 * in one transaction. Otherwise the files are exchanged, which works however damaged they are.
 */
export async function restore(place: Place, request: Source & { isOpen: boolean }): Promise<Restored> {
  const { folder, scratch } = place;
  const file = join(folder, WORKSPACE_FILE);
  const stamp = timeStamp();
  const keptIn = DATABASE_FILES.some((name) => existsSync(join(folder, name)))
    ? keptFolder(folder, stamp)
    : null;
  const db = await openSource(place, request);
  try {
    const warnings = db.transaction(() => {
      const present = { ...place, isOpen: request.isOpen };
      carryBackups(present, db, request, keptIn);
      return carryWithdrawals(present, db);
    })();
    if (needsScrub(db)) scrub(db);
    warnings.push(...findDamage(place, db).damage);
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
      commitIncoming(folder, db.name, stamp);
      finishRestore(folder);
    }
    return { sessionCount, keptIn, warnings };
  } finally {
    db.close();
  }
}
