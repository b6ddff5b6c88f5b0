import type { Database } from 'better-sqlite3';
import { randomBytes } from 'node:crypto';
import type { Participant } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import type { EditOf, HistoryEntry, Stamp } from '../../src-shared/study/review/review.ts';
import { prepared } from './connection.ts';

const COLUMNS = 'code, created_at AS createdAt';

export function listParticipants(db: Database): Participant[] {
  return db.prepare<[], Participant>(`SELECT ${COLUMNS} FROM participants ORDER BY code`).all();
}

/** Codes match in any letter case. SQLite's NOCASE knows only the letters of ASCII. */
export function sameCode(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function findParticipant(db: Database, code: string): Participant | undefined {
  return /^[ -~]*$/.test(code)
    ? prepared<Participant>(db, `SELECT ${COLUMNS} FROM participants WHERE code = ?`).get(code)
    : listParticipants(db).find((known) => sameCode(known.code, code));
}

/** The code as it is spelled here. */
export function storedCode(db: Database, code: string): string {
  const known = findParticipant(db, code);
  if (!known) throw new UserError(say`There is no participant ${code} in this workspace.`);
  return known.code;
}

export const ID_OF_CODE = '(SELECT id FROM participants WHERE code = ?)';

export function identitiesOf(db: Database, code: string): string[] {
  return db
    .prepare<[string], string>(
      `SELECT uid FROM identities WHERE participant_id = ${ID_OF_CODE} ORDER BY rowid`,
    )
    .pluck()
    .all(code);
}

/** The codes of those who have any of these identities, in that order. */
export function codesWith(db: Database, identities: readonly string[]): string[] {
  const find = db
    .prepare<[string], string>(
      'SELECT code FROM identities JOIN participants ON id = participant_id WHERE uid = ?',
    )
    .pluck();
  return [...new Set(identities.flatMap((uid) => find.get(uid) ?? []))];
}

/** `identities` are what another workspace knows them by. One that is somebody else's here stays theirs. */
export function ensureParticipant(
  db: Database,
  code: string,
  identities: readonly string[] = [],
): Participant {
  return db
    .transaction(() => {
      const known = findParticipant(db, code);
      const person = known ?? { code, createdAt: new Date().toISOString() };
      if (!known)
        db.prepare('INSERT INTO participants (code, created_at) VALUES (@code, @createdAt)').run(person);
      const add = db.prepare(`INSERT OR IGNORE INTO identities VALUES (?, ${ID_OF_CODE})`);
      for (const uid of identities) add.run(uid, person.code);
      if (identitiesOf(db, person.code).length === 0)
        add.run(`person:${randomBytes(16).toString('hex')}`, person.code);
      return person;
    })
    .immediate();
}

/** The renamings and joinings of a participant, oldest first. */
export function codeHistory(
  db: Database,
  code: string,
): (HistoryEntry & { edits: [EditOf<'code' | 'joined'>] })[] {
  return db
    .prepare<[string], Stamp & EditOf<'code' | 'joined'>>(
      `SELECT at, operator, reason, kind, code AS before, new_code AS after FROM former_codes
       WHERE participant_id = ${ID_OF_CODE} ORDER BY id`,
    )
    .all(code)
    .map(({ at, operator, reason, ...edit }) => ({ at, operator, action: 'edit', edits: [edit], reason }));
}

export function formerCodesOf(db: Database, code: string): string[] {
  return codeHistory(db, code).map(({ edits: [{ before }] }) => before);
}

/** The code that they were added with. */
export function firstCodeOf(db: Database, code: string): string {
  return codeHistory(db, code).reduceRight(
    (later, { edits: [{ kind, before, after }] }) => (kind === 'code' && after === later ? before : later),
    code,
  );
}

/** Gives a participant a free code, or all that is theirs to somebody else. Call it inside a transaction. */
export function changeCode(
  db: Database,
  { kind, before, after }: EditOf<'code' | 'joined'>,
  stamp: Stamp,
): void {
  if (kind === 'code') db.prepare('UPDATE participants SET code = ? WHERE code = ?').run(after, before);
  else {
    for (const table of ['sessions', 'identities', 'former_codes', 'entries', 'media'])
      db.prepare(
        `UPDATE ${table === 'media' ? 'OR IGNORE' : ''} ${table} SET participant_id = ${ID_OF_CODE} WHERE participant_id = ${ID_OF_CODE}`,
      ).run(after, before);
    db.prepare('DELETE FROM participants WHERE code = ?').run(before);
  }
  db.prepare(
    `INSERT INTO former_codes (participant_id, kind, code, new_code, at, operator, reason)
     VALUES (${ID_OF_CODE}, @kind, @before, @after, @at, @operator, @reason)`,
  ).run(after, { kind, before, after, ...stamp });
}
