import { dirname, join } from 'node:path';
import { isAmong } from '../../src-shared/analysis/evaluation/provenance.ts';
import type { Backup, Withdrawal, WithdrawalRequest } from '../../src-shared/api/safety.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
import { listBackups } from '../store/backups.ts';
import { connect, overwriteWhatIsDeleted } from '../store/connection.ts';
import { codesInCopy, deleteCopy } from '../store/copies.ts';
import { erase, scrub } from '../store/erasure.ts';
import { partialsIn, sizeOf, WORKSPACE_FILE, type Workspace } from '../store/files.ts';
import { findParticipant, sameCode, storedCode } from '../store/participants.ts';
import { withoutMarked } from '../store/people-in-results.ts';
import {
  changeEvaluations,
  listModels,
  listResults,
  modelMark,
  readModel,
  removeModel,
} from '../store/results.ts';
import { countingMarks } from '../store/roster.ts';
import { headersOfPerson } from '../store/sessions.ts';
import { isWriteFailure, withOpen } from '../store/soundness.ts';
import { codeMark, knownAs, marksToKeep, markWithdrawn } from '../store/withdrawn.ts';
import { checkSpace, type Place } from './place.ts';
import { openSource } from './source.ts';

const NOT_SCRUBBED = say`The disk refused to write the workspace anew, so traces may remain in its file. Make room: each start tries again.`;

/** Its record may be lost, or have lost the code in an earlier withdrawal that spared the copy. */
function holds(folder: string, backup: Backup, code: string, isHere: boolean): boolean {
  if (backup.participants?.some((one) => sameCode(one, code))) return true;
  const isInDoubt = backup.participants === null || backup.holdsWithdrawn;
  const codes = isInDoubt && backup.kind !== 'manual' ? codesInCopy(folder, backup) : backup.participants;
  // One that cannot be read may hold anyone, but a mistyped code must not delete it.
  return codes?.some((one) => sameCode(one, code)) ?? isHere;
}

/** Somebody who is no longer here, as after a restore, may still be in a backup. */
export function previewWithdrawal({ db, folder }: Workspace, wanted: string): Withdrawal {
  const code = findParticipant(db, wanted)?.code;
  const backups = listBackups(db).filter((backup) => holds(folder, backup, wanted, code !== undefined));
  const known = knownAs(db, code ?? (backups.length > 0 ? wanted : storedCode(db, wanted)));
  const places = new Set(listBackups(db).map(({ path }) => dirname(path)));
  return {
    sessionCount: headersOfPerson(db, known.code).length,
    results: listResults(db).flatMap(({ id, evaluation }) => (isAmong(evaluation, known) ? id : [])),
    models: listModels(db).flatMap(({ id, name, evaluation }) =>
      isAmong(evaluation, known) ? { id, name } : [],
    ),
    backups,
    leftovers: [...places].flatMap(partialsIn),
    warnings: [],
  };
}

/** What somebody who is only in backups is known by, from the newest that can be read. */
async function marksFromBackups(place: Place, backups: Backup[], code: string): Promise<string[]> {
  for (const { path } of backups.filter(({ encrypted }) => !encrypted)) {
    try {
      return withOpen(await openSource(place, { path }), (copy) => marksToKeep(copy, storedCode(copy, code)));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return [codeMark(code)];
}

/** Returns what still derives from them. If it is cut short, the same request finishes it. */
export async function withdraw(place: Place, request: WithdrawalRequest): Promise<Withdrawal> {
  const { folder } = place;
  const db = connect(join(folder, WORKSPACE_FILE));
  try {
    const found = previewWithdrawal({ db, folder }, request.code);
    const code = findParticipant(db, request.code)?.code;
    const marks =
      code === undefined
        ? await marksFromBackups(place, found.backups, request.code)
        : countingMarks(db, code);
    const copies = found.backups.filter(({ kind }) => request.deleteCopies && kind !== 'manual');
    checkSpace(folder, 2 * sizeOf(db.name));
    overwriteWhatIsDeleted(db);
    db.transaction(() => {
      for (const { id } of request.deleteModels ? found.models : []) {
        marks.push(modelMark(readModel(db, id)));
        removeModel(db, id);
      }
      markWithdrawn(db, marks);
      changeEvaluations(db, (evaluation) => withoutMarked(evaluation, marks));
      erase(db, code ?? request.code);
    }).immediate();
    copies.forEach(deleteCopy);
    const warnings: Words[] = [];
    try {
      scrub(db);
    } catch (error) {
      if (!isWriteFailure(error)) throw error;
      warnings.push(NOT_SCRUBBED);
    }
    return {
      ...found,
      models: request.deleteModels ? [] : found.models,
      backups: listBackups(db).filter(({ path }) => found.backups.some((one) => one.path === path)),
      warnings,
    };
  } finally {
    db.close();
  }
}
