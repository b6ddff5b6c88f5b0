// A session is changed only here, and always together with the entry that says so.
import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { applyEdit } from '../../src-shared/study/apply-edit.ts';
import { canEdit, type Edit, type HistoryEntry } from '../../src-shared/study/review.ts';
import type { Session } from '../../src-shared/study/session.ts';
import { addRecords, removeRecords } from './records.ts';
import { readSession } from './sessions.ts';

export function readHistory(db: Database, id: number): HistoryEntry[] {
  return db
    .prepare<[number], Omit<HistoryEntry, 'edits' | 'isSetAside'> & { edits: string; isSetAside: number }>(
      `SELECT at, operator, action, edits_json AS edits, reason, is_set_aside AS isSetAside
       FROM history WHERE session_id = ? ORDER BY id`,
    )
    .all(id)
    .map(({ isSetAside, ...row }) => ({
      ...row,
      edits: JSON.parse(row.edits) as Edit[],
      ...(isSetAside === 1 && { isSetAside: true }),
    }));
}

/** Alone, it is only for entries that are set aside. */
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

/** Call it inside a transaction. */
export function changeSession(db: Database, id: number, entry: HistoryEntry): Session {
  const old = readSession(db, id);
  if (!canEdit(old)) throw new UserError('This session has not ended. Finish it before you change it.');
  const changed = entry.edits.reduce(applyEdit, old);
  const difference = (a: Session, b: Session): Pick<Session, 'annotations' | 'responses'> => ({
    annotations: onlyIn(a.annotations, b.annotations),
    responses: onlyIn(a.responses, b.responses),
  });
  removeRecords(db, id, difference(old, changed));
  addRecords(db, id, { ...difference(changed, old), review: changed.review });
  addHistory(db, id, entry);
  return readSession(db, id);
}
