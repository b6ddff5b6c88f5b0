import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { isBuiltInId, mediaIn, type Protocol } from '../../src-shared/study/protocol/protocol.ts';
import { dropSharedMedia } from './media.ts';

/** The lab's own, by title. */
export function listProtocols(db: Database): Protocol[] {
  return db
    .prepare<[], string>('SELECT protocol_json FROM protocols')
    .pluck()
    .all()
    .map((json) => JSON.parse(json) as Protocol)
    .sort((a, b) => a.title.localeCompare(b.title, 'en', { numeric: true }));
}

/** Sessions are told apart by their protocol's id, so no other protocol may pass for a built-in one. */
export function checkIsOwn(protocol: Protocol): Protocol {
  if (isBuiltInId(protocol.id))
    throw new UserError(say`The id "${protocol.id}" belongs to a built-in protocol. Choose another.`);
  return protocol;
}

export function saveProtocol(db: Database, protocol: Protocol, replace: boolean): void {
  const { id } = checkIsOwn(protocol);
  const { changes } = db
    .prepare(`INSERT OR ${replace ? 'REPLACE' : 'IGNORE'} INTO protocols (id, protocol_json) VALUES (?, ?)`)
    .run(id, JSON.stringify(protocol));
  if (changes === 0) throw new UserError(say`This workspace already has a protocol "${id}".`);
}

export function removeProtocol(db: Database, id: string): void {
  if (isBuiltInId(id)) throw new UserError(say`"${id}" is built in, and cannot be removed.`);
  const before = listProtocols(db).flatMap(mediaIn);
  if (db.prepare('DELETE FROM protocols WHERE id = ?').run(id).changes === 0)
    throw new UserError(say`There is no protocol "${id}" in this workspace.`);
  dropSharedMedia(db, before);
}

/** Whether a merge has brought a protocol with this digest before. */
export function wasMerged(db: Database, digest: string): boolean {
  return db.prepare('SELECT 1 FROM merged_protocols WHERE digest = ?').get(digest) !== undefined;
}

export function rememberMerged(db: Database, digest: string): void {
  db.prepare('INSERT OR IGNORE INTO merged_protocols VALUES (?)').run(digest);
}
