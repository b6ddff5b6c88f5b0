// An import is written in many short transactions, so that it needs little memory and holds up no other writer.
// Until it is published, each of its sessions has no participant, and no query finds it.
import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import type { Identity, SessionHeader, SessionStatus } from '../../src-shared/study/session/session.ts';
import { freeBytesIn, SPARE_BYTES } from './disk.ts';
import { ensureParticipant, ID_OF_CODE } from './participants.ts';
import { insertSession } from './sessions.ts';

export function checkRoom(db: Database, neededBytes: number): void {
  const freeBytes = freeBytesIn(dirname(db.name));
  if (neededBytes + SPARE_BYTES <= freeBytes) return;
  const megabytes = (bytes: number): string => Math.ceil(bytes / 1e6).toLocaleString('en');
  throw new UserError(
    say`it needs ${megabytes(neededBytes + SPARE_BYTES)} MB on the workspace's disk, which has ${megabytes(freeBytes)} MB free`,
  );
}

export function stageSession(
  db: Database,
  header: Omit<SessionHeader, 'id' | 'participant' | 'status'> & { status?: SessionStatus },
): number {
  return insertSession(db, `staged:${randomUUID()}`, {
    ...header,
    participant: null,
    status: header.status ?? 'complete',
  });
}

/** `identity` is what its file says that it is, if anything. */
export function publishSession(
  db: Database,
  id: number,
  uid: string,
  participant: string,
  { signal = uid, visit = signal, person }: Partial<Identity> = {},
): void {
  db.prepare(
    `UPDATE sessions SET uid = ?, origin = ?, visit = ?, participant_id = ${ID_OF_CODE} WHERE id = ?`,
  ).run(uid, signal, visit, ensureParticipant(db, participant, person).code, id);
}

export function listStaged(db: Database): number[] {
  return db.prepare<[], number>('SELECT id FROM sessions WHERE participant_id IS NULL').pluck().all();
}

/** Gives back their room on disk and, as nobody has seen them, their numbers. Published sessions are left alone. */
export function discardStaged(db: Database, ids: readonly number[]): void {
  const remove = db.prepare('DELETE FROM sessions WHERE id = ? AND participant_id IS NULL');
  const rewind = db.prepare("UPDATE sqlite_sequence SET seq = seq - 1 WHERE name = 'sessions' AND seq = ?");
  db.transaction(() => {
    for (const id of ids.toSorted((a, b) => b - a)) if (remove.run(id).changes > 0) rewind.run(id);
  }).immediate();
  db.exec('PRAGMA incremental_vacuum');
}
