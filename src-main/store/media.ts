// The bytes of pictures, sounds and films. `code` is whose own a file is, and null for a protocol's.
import type { Database } from 'better-sqlite3';
import { createHash } from 'node:crypto';
import { UserError } from '../../src-shared/errors.ts';
import { joined, say, type Words } from '../../src-shared/messages/message.ts';
import { sum } from '../../src-shared/numbers.ts';
import {
  MAX_PACKED_BYTES,
  MEDIA_REMEDY,
  mediaTypeOf,
  type Media,
  type MediaFile,
  type Packed,
} from '../../src-shared/study/protocol/media.ts';
import { ID_OF_CODE } from './participants.ts';

const digestOfBytes = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** A sound copy replaces a damaged one. */
export function addMedia(
  db: Database,
  code: string | null,
  name: string,
  bytes: Uint8Array,
): { digest: string; type: string } {
  const [type, digest] = [mediaTypeOf(name, bytes), digestOfBytes(bytes)];
  db.transaction(() => {
    db.prepare(`DELETE FROM media WHERE digest = ? AND participant_id IS ${ID_OF_CODE}`).run(digest, code);
    db.prepare(`INSERT INTO media VALUES (?, ${ID_OF_CODE}, ?, ?)`).run(digest, code, type, bytes);
  })();
  return { digest, type };
}

/** A protocol's, or this person's own; never somebody else's. */
export function readMedia(db: Database, code: string | null, digest: string): MediaFile | undefined {
  return db
    .prepare<[string, string | null], MediaFile>(
      `SELECT type, bytes FROM media WHERE digest = ? AND (participant_id IS NULL OR participant_id = ${ID_OF_CODE})`,
    )
    .get(digest, code);
}

export function mediaFaults(db: Database, code: string | null, all: readonly Media[]): Words[] {
  return [...new Map(all.map((one) => [one.digest, one])).values()].flatMap(({ digest, name }) => {
    const file = readMedia(db, code, digest);
    if (!file) return say`“${name}” is missing from this workspace.`;
    return digestOfBytes(file.bytes) === digest ? [] : say`“${name}” is damaged.`;
  });
}

export function checkMedia(db: Database, code: string | null, all: readonly Media[]): void {
  const faults = mediaFaults(db, code, all);
  if (faults.length > 0) throw new UserError(joined([...faults, MEDIA_REMEDY]));
}

export function packMedia(db: Database, all: readonly Media[]): Packed | undefined {
  checkMedia(db, null, all);
  const files = [...new Set(all.map(({ digest }) => digest))].map(
    (digest) => [digest, readMedia(db, null, digest)!.bytes] as const,
  );
  if (sum(files.map(([, bytes]) => bytes.length)) > MAX_PACKED_BYTES)
    throw new UserError(
      say`A shared file can carry at most ${MAX_PACKED_BYTES / 2 ** 20} MB of pictures, sounds and videos.`,
    );
  return files.length > 0
    ? Object.fromEntries(files.map(([digest, bytes]) => [digest, Buffer.from(bytes).toString('base64')]))
    : undefined;
}

/** All or nothing. A file that is not carried must be here already. */
export function unpackMedia(db: Database, all: readonly Media[], packed: Packed): void {
  db.transaction(() => {
    for (const { digest, name } of all)
      if (
        digest in packed &&
        addMedia(db, null, name, Buffer.from(packed[digest], 'base64')).digest !== digest
      )
        throw new UserError(say`“${name}” is damaged.`);
    checkMedia(db, null, all);
  })();
}

/** Of a person's own, all but these. Returns whether there were any. */
export function dropOwnMedia(db: Database, code: string, kept: readonly Media[]): boolean {
  return (
    db
      .prepare(
        `DELETE FROM media WHERE participant_id = ${ID_OF_CODE} AND digest NOT IN (SELECT value FROM json_each(?))`,
      )
      .run(code, JSON.stringify(kept.map(({ digest }) => digest))).changes > 0
  );
}

/** Those of these that no protocol or session names any more. */
export function dropSharedMedia(db: Database, all: readonly Media[]): void {
  const drop = db.prepare(
    `DELETE FROM media WHERE digest = @digest AND participant_id IS NULL
     AND NOT EXISTS (SELECT 1 FROM protocols WHERE instr(protocol_json, @digest))
     AND NOT EXISTS (SELECT 1 FROM sessions WHERE instr(protocol_json, @digest))`,
  );
  for (const { digest } of all) drop.run({ digest });
}

/** Copies from another workspace what is not here. */
export function takeMedia(
  db: Database,
  other: Database,
  all: readonly Media[],
  theirCode: string | null,
  code: string | null,
): void {
  for (const { digest, name } of all) {
    const file = !readMedia(db, code, digest) && readMedia(other, theirCode, digest);
    if (file && digestOfBytes(file.bytes) === digest) addMedia(db, code, name, file.bytes);
  }
}
