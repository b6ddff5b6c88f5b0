// Whose sessions are whose. Call each inside a transaction.
import type { Database } from 'better-sqlite3';
import type { Mended, MendingRequest } from '../../src-shared/api/mending.ts';
import { UserError } from '../../src-shared/errors.ts';
import { countOf, distinct, listed, say, stock } from '../../src-shared/messages/message.ts';
import type { EditOf, Stamp } from '../../src-shared/study/review/review.ts';
import { atSession, fieldTitle } from '../../src-shared/study/variables/roster.ts';
import { differencesOf, settleValues } from '../roster/combine.ts';
import { replaceInBackups } from '../store/backups.ts';
import { entriesOf, moveEntries } from '../store/entries.ts';
import { addHistory } from '../store/history.ts';
import {
  changeCode,
  ensureParticipant,
  findParticipant,
  sameCode,
  storedCode,
} from '../store/participants.ts';
import { withNewCode } from '../store/people-in-results.ts';
import { listDeclared } from '../store/plans.ts';
import { changeEvaluations } from '../store/results.ts';
import { headersOfPerson, headersOfVisit, moveSession, readHeader } from '../store/sessions.ts';
import { settleVersions } from '../store/versions.ts';
import { knownAs } from '../store/withdrawn.ts';

function sessionsOf(db: Database, code: string): number[] {
  const headers = headersOfPerson(db, code);
  if (headers.some(({ status }) => status === 'recording'))
    throw new UserError(say`A session of ${code} is being recorded. Let it end first.`);
  return headers.map(({ id }) => id);
}

/** Results, models and the records of backups follow, so that a withdrawal finds the person in them. */
function recode(db: Database, edit: EditOf<'code' | 'joined'>, stamp: Stamp): void {
  const known = knownAs(db, edit.before);
  changeEvaluations(db, (evaluation) => withNewCode(evaluation, known, edit.after));
  replaceInBackups(db, edit.before, [edit.after]);
  changeCode(db, edit, stamp);
}

export function rename(db: Database, { code, newCode }: MendingRequest<'mend.rename'>, stamp: Stamp): Mended {
  const before = storedCode(db, code);
  const holder = findParticipant(db, newCode)?.code;
  if (before === newCode) throw new UserError(say`That is the code of ${before} already.`);
  if (holder !== undefined && holder !== before)
    throw new UserError(say`The code ${holder} is taken. If both are one person, join the two codes.`);
  const sessions = sessionsOf(db, before);
  recode(db, { kind: 'code', before, after: newCode }, stamp);
  return {
    sessions,
    changes: [say`${before} becomes ${newCode}, with ${countOf(sessions.length, 'session')}.`],
    warnings: [],
  };
}

export function join(db: Database, { code, into }: MendingRequest<'mend.join'>, stamp: Stamp): Mended {
  const [before, after] = [storedCode(db, code), storedCode(db, into)];
  if (before === after) throw new UserError(say`Choose two different participants.`);
  const sessions = sessionsOf(db, before);
  const histories = [entriesOf(db, after), entriesOf(db, before)] as const;
  const differing = differencesOf(...histories).map(({ ours }) => fieldTitle(listDeclared(db), ours.field));
  recode(db, { kind: 'joined', before, after }, stamp);
  settleValues(db, after, histories, () => false, {
    ...stamp,
    reason: stock('Settled when two codes were joined'),
  });
  settleVersions(db);
  return {
    sessions,
    changes: [
      say`${before} and ${after} become one person, ${after}, who gains ${countOf(sessions.length, 'session')}.`,
    ],
    warnings: [
      say`Joined codes cannot be parted again, though sessions can be moved.`,
      ...(differing.length > 0
        ? [
            say`The values of ${after} stand, and the history keeps those of ${before}, for: ${listed(distinct(differing))}.`,
          ]
        : []),
    ],
  };
}

/** Both versions of a visit move together. */
export function move(db: Database, { id, code }: MendingRequest<'mend.move'>, stamp: Stamp): Mended {
  const header = readHeader(db, id);
  const before = header.participant;
  if (header.status === 'recording') throw new UserError(say`Session ${id} is still being recorded.`);
  if (sameCode(before, code)) throw new UserError(say`Session ${id} is of ${before} already.`);
  const isNew = !findParticipant(db, code);
  const after = ensureParticipant(db, code).code;
  const sessions = headersOfVisit(db, header.identity.visit)
    .filter(({ participant }) => participant === before)
    .map((version) => version.id);
  for (const one of sessions) {
    moveSession(db, one, after);
    moveEntries(db, before, after, atSession(headersOfPerson(db, after).find((moved) => moved.id === one)!));
    addHistory(db, one, { ...stamp, action: 'edit', edits: [{ kind: 'owner', before, after }] });
  }
  replaceInBackups(db, before, [before, after]);
  settleVersions(db);
  return {
    sessions,
    changes: sessions.map((one) => say`Session ${one} moves from ${before} to ${after}.`),
    warnings: isNew ? [say`${after} is a new participant.`] : [],
  };
}
