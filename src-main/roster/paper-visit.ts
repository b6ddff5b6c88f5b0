import { randomUUID } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { StudyRequest } from '../../src-shared/api/study.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say, stock } from '../../src-shared/messages/message.ts';
import { dayOf } from '../../src-shared/study/plan/days.ts';
import { plannedVisit, sameName } from '../../src-shared/study/plan/plan.ts';
import { protocolById } from '../../src-shared/study/protocol/protocol.ts';
import type { Edit, Stamp } from '../../src-shared/study/review/review.ts';
import { countedVisits } from '../../src-shared/study/variables/labels.ts';
import { enteredFor, FIELDS } from '../../src-shared/study/variables/roster.ts';
import { readPerson } from '../store/entries.ts';
import { changeSession } from '../store/history.ts';
import { readStudy } from '../store/plans.ts';
import { listProtocols } from '../store/protocols.ts';
import { insertSession, listHeaders, readSessions } from '../store/sessions.ts';

/** A session without signal, whose answers are in its history like any that are entered later. Call it inside a transaction. */
export function addPaperVisit(
  db: Database,
  { code, visit, day, answers }: StudyRequest<'study.addPaperVisit'>,
  stamp: Stamp,
): number {
  const planned = plannedVisit(readStudy(db, 'plan'), visit);
  const person = readPerson(db, code);
  const protocol = protocolById(planned.protocol, listProtocols(db));
  const own = readSessions(
    db,
    listHeaders(db).flatMap(({ id, participant }) => (participant === person.code ? id : [])),
  );
  const twin = countedVisits(own).find(({ visitName }) => sameName(visitName, planned.name));
  if (twin)
    throw new UserError(
      say`${person.code} has session ${twin.id} for this visit. Enter the answers there, in Review.`,
    );
  if (day > dayOf(stamp.at)) throw new UserError(say`That day has not come yet.`);
  const edits = Object.entries(answers).flatMap(([form, given]): Edit[] =>
    Object.keys(given).length === 0
      ? []
      : [
          ...Object.entries(given).map(([item, after]): Edit => ({
            kind: 'answer',
            form,
            trial: null,
            attempt: 1,
            item,
            before: null,
            after,
          })),
          { kind: 'paper', form, before: false, after: true },
        ],
  );
  if (edits.length === 0) throw new UserError(say`Enter at least one answer.`);
  const id = insertSession(db, `paper:${randomUUID()}`, {
    participant: person.code,
    visitName: planned.name,
    // Only what can be on paper, so that nothing else counts as missing.
    protocol: { ...protocol, steps: protocol.steps.filter(({ kind }) => kind === 'questionnaire') },
    status: 'complete',
    dataKind: enteredFor(person, FIELDS.simulated) === null ? 'measured' : 'simulated',
    source: stock('Paper form'),
    preprocessed: false,
    channels: [],
    sampleRateHz: 1,
    sampleCount: 0,
    startedAt: `${day}T12:00:00`,
  });
  changeSession(db, id, { ...stamp, action: 'edit', edits, reason: stock('Paper form') });
  return id;
}
