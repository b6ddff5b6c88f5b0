// Sessions that were removed, and can be restored. Call what changes it inside a transaction.
import type { Database } from 'better-sqlite3';
import type { Removed } from '../../src-shared/api/mending.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { addHistory, readHistory } from './history.ts';
import { findSessionByUid, headersWhere, IS_IN_BIN, type StoredHeader } from './sessions.ts';

/** Last removed first. */
export function listBin(db: Database): Removed[] {
  const removedAt = db.prepare<[number], string>('SELECT removed_at FROM bin WHERE session_id = ?').pluck();
  return headersWhere(db, IS_IN_BIN)
    .map((header) => ({
      ...header,
      removedAt: removedAt.get(header.id)!,
      reason: readHistory(db, header.id).findLast(({ edits }) => edits[0].kind === 'bin')?.reason ?? '',
    }))
    .sort((a, b) => b.removedAt.localeCompare(a.removedAt));
}

/** The last removed session with this signal. */
export function findInBin(db: Database, uid: string, origin = uid): StoredHeader | undefined {
  return headersWhere(
    db,
    'sessions.id IN (SELECT session_id FROM bin WHERE bin.uid IN (@uid, @origin) OR origin IN (@uid, @origin))',
    { uid, origin },
  ).at(-1);
}

export function readRemoved(db: Database, id: number): StoredHeader {
  const header = headersWhere(db, `sessions.id = ? AND ${IS_IN_BIN}`, id).at(0);
  if (!header) throw new UserError(say`There is no session ${id} in the bin.`);
  return header;
}

export function putInBin(db: Database, id: number, stamp: Stamp): void {
  db.prepare('INSERT INTO bin SELECT id, uid, ? FROM sessions WHERE id = ?').run(stamp.at, id);
  db.prepare("UPDATE sessions SET uid = 'removed:' || id WHERE id = ?").run(id);
  addHistory(db, id, { ...stamp, action: 'edit', edits: [{ kind: 'bin', before: false, after: true }] });
}

export function takeFromBin(db: Database, id: number, stamp: Stamp): void {
  const { identity } = readRemoved(db, id);
  const uid = db.prepare<[number], string>('SELECT uid FROM bin WHERE session_id = ?').pluck().get(id)!;
  const rival = findSessionByUid(db, uid, identity.signal);
  if (rival !== undefined)
    throw new UserError(
      say`Session ${rival} holds the same recording, which would count twice. Remove that one first.`,
    );
  db.prepare('DELETE FROM bin WHERE session_id = ?').run(id);
  db.prepare('UPDATE sessions SET uid = ? WHERE id = ?').run(uid, id);
  addHistory(db, id, { ...stamp, action: 'edit', edits: [{ kind: 'bin', before: true, after: false }] });
}
