// A session is changed only here, and always together with the entry that says so.
import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { applyEdit } from '../../src-shared/study/review/apply-edit.ts';
import { canEdit, type Edit, type EditOf, type HistoryEntry } from '../../src-shared/study/review/review.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import { refreshBody } from './body.ts';
import { codeHistory } from './participants.ts';
import { addRecords, removeRecords } from './records.ts';
import { headersWhere, readSession } from './sessions.ts';

/** In the order in which they were stored. */
export function readHistory(db: Database, ...ids: number[]): HistoryEntry[] {
  return db
    .prepare<[string], Omit<HistoryEntry, 'edits' | 'isSetAside'> & { edits: string; isSetAside: number }>(
      `SELECT at, operator, action, edits_json AS edits, reason, is_set_aside AS isSetAside
       FROM history WHERE session_id IN (SELECT value FROM json_each(?)) ORDER BY id`,
    )
    .all(JSON.stringify(ids))
    .map(({ isSetAside, ...row }) => ({
      ...row,
      edits: JSON.parse(row.edits) as Edit[],
      ...(isSetAside === 1 && { isSetAside: true }),
    }));
}

/** Alone, it is only for entries that are set aside, or that change nothing within the session. */
export function addHistory(db: Database, id: number, entry: HistoryEntry): void {
  db.prepare(
    `INSERT INTO history (session_id, at, operator, action, edits_json, reason, is_set_aside)
     VALUES (@id, @at, @operator, @action, @edits, @reason, @isSetAside)`,
  ).run({ ...entry, id, edits: JSON.stringify(entry.edits), isSetAside: entry.isSetAside ? 1 : 0 });
}

function onlyIn<T>(these: readonly T[], others: readonly T[]): T[] {
  const known = new Set(others);
  return these.filter((one) => !known.has(one));
}

/** Stores what differs. Records that `changed` shares with `old` are not written again. */
export function writeChanges(db: Database, old: Session, changed: Session): void {
  const { id } = old;
  const difference = (a: Session, b: Session): Pick<Session, 'annotations' | 'responses'> => ({
    annotations: onlyIn(a.annotations, b.annotations),
    responses: onlyIn(a.responses, b.responses),
  });
  removeRecords(db, id, difference(old, changed));
  addRecords(db, id, { ...difference(changed, old), review: changed.review });
  if (changed.visitName !== old.visitName)
    db.prepare('UPDATE sessions SET visit_name = ? WHERE id = ?').run(changed.visitName ?? null, id);
  if (changed.phases !== old.phases) {
    db.prepare('DELETE FROM phases WHERE session_id = ?').run(id);
    addRecords(db, id, { phases: changed.phases });
  }
  if (changed.phases !== old.phases || changed.review.beats !== old.review.beats) refreshBody(db, id);
  if (changed.protocol !== old.protocol || changed.channels !== old.channels)
    db.prepare('UPDATE sessions SET protocol_json = ?, channels_json = ? WHERE id = ?').run(
      JSON.stringify(changed.protocol),
      JSON.stringify(changed.channels),
      id,
    );
}

export function checkHasEnded(session: Pick<Session, 'status'>): void {
  if (!canEdit(session))
    throw new UserError(say`This session has not ended. Finish it before you change it.`);
}

/** This version of the visit alone: see `changeVisit`. Call it inside a transaction. */
export function changeSession(db: Database, id: number, entry: HistoryEntry): Session {
  const old = readSession(db, id);
  checkHasEnded(old);
  writeChanges(db, old, entry.edits.reduce(applyEdit, old as Session));
  addHistory(db, id, entry);
  return readSession(db, id);
}

/** With what became of the participant's code, in time order. */
export function readWholeHistory(db: Database, id: number): HistoryEntry[] {
  const entries = readHistory(db, id);
  const owner = headersWhere(db, 'sessions.id = ?', id).at(0)?.participant;
  for (const entry of owner === undefined ? [] : codeHistory(db, owner))
    entries.splice(entries.findLastIndex(({ at }) => at <= entry.at) + 1, 0, entry);
  return entries;
}

/** Takes codes out of the entries that tell of a move. */
export function forgetOwners(db: Database, isForgotten: (code: string) => boolean): void {
  const rows = db
    .prepare<[], { id: number; json: string }>(
      "SELECT id, edits_json AS json FROM history WHERE edits_json ->> '$[0].kind' = 'owner'",
    )
    .all();
  const kept = (code: string | null): string | null => (code !== null && isForgotten(code) ? null : code);
  for (const { id, json } of rows) {
    const [{ kind, before, after }] = JSON.parse(json) as [EditOf<'owner'>];
    db.prepare('UPDATE history SET edits_json = ? WHERE id = ?').run(
      JSON.stringify([{ kind, before: kept(before), after: kept(after) }]),
      id,
    );
  }
}
