// What is left of people who withdrew: marks by which other copies of them are known, and which tell nothing else.
import { hash, randomBytes } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { Known } from '../../src-shared/analysis/evaluation/provenance.ts';
import { storedLikeness } from './likeness.ts';
import { codesWith, formerCodesOf, ID_OF_CODE } from './participants.ts';
import { IS_IN_BIN, headersWhere } from './sessions.ts';

/** Everything that people and sessions are known by, the bin included. */
const MARKS = `
  SELECT uid AS mark, participant_id FROM identities
  UNION ALL SELECT uid, participant_id FROM sessions WHERE NOT ${IS_IN_BIN}
  UNION ALL SELECT origin, participant_id FROM sessions
  UNION ALL SELECT visit, participant_id FROM sessions
  UNION ALL SELECT bin.uid, participant_id FROM bin JOIN sessions ON id = session_id`;

export function listWithdrawn(db: Database): string[] {
  return db.prepare<[], string>('SELECT uid FROM withdrawn').pluck().all();
}

/** Of everyone who is here. */
export function listMarks(db: Database): Set<string> {
  return new Set(db.prepare<[], string>(`SELECT mark FROM (${MARKS})`).pluck().all());
}

export function knownAs(db: Database, code: string): Known {
  const marks = db
    .prepare<[string], string>(`SELECT DISTINCT mark FROM (${MARKS}) WHERE participant_id = ${ID_OF_CODE}`)
    .pluck()
    .all(code);
  return { code, marks };
}

/** A person or session that is here is not marked. */
export function markWithdrawn(db: Database, marks: readonly string[]): void {
  const present = listMarks(db);
  const insert = db.prepare('INSERT OR IGNORE INTO withdrawn VALUES (?)');
  for (const mark of marks) if (!present.has(mark)) insert.run(mark);
}

/** It only ever leads to a question, as a code may be given again. Somebody who tries every code can find it. */
export function codeMark(code: string, salt = randomBytes(12).toString('hex')): string {
  return `code:${salt}:${hash('sha256', `${salt} ${code.toLowerCase()}`)}`;
}

export function hasCodeMark(marks: readonly string[], code: string): boolean {
  return marks.some((mark) => mark.startsWith('code:') && mark === codeMark(code, mark.split(':')[1]));
}

/** All that is kept of a participant who withdraws. */
export function marksToKeep(db: Database, code: string, spared: ReadonlySet<string> = new Set()): string[] {
  const known = listWithdrawn(db);
  return [
    ...knownAs(db, code).marks.filter((mark) => !spared.has(mark)),
    ...[code, ...formerCodesOf(db, code)].flatMap((one) => (hasCodeMark(known, one) ? [] : codeMark(one))),
    ...headersWhere(db, 'code = ?', code).flatMap((header) =>
      spared.has(header.identity.signal) ? [] : (storedLikeness(db, header) ?? []),
    ),
  ];
}

/**
 * Who and what in `db` has withdrawn by another workspace's `marks`. A session gives away its owner, unless they are
 * among the `present` there: it was then moved to somebody else, who withdrew.
 */
export function withdrawnIn(
  db: Database,
  marks: readonly string[],
  present: ReadonlySet<string>,
): { codes: string[]; sessionIds: number[] } {
  const marked = new Set(marks);
  const uidOf = db.prepare<[number], string>('SELECT uid FROM sessions WHERE id = ?').pluck();
  const sessions = headersWhere(db, 'TRUE').filter(({ id, identity: { signal, visit } }) =>
    [signal, visit, uidOf.get(id)!].some((mark) => marked.has(mark)),
  );
  const owners = sessions.filter(({ identity }) => !identity.person.some((mark) => present.has(mark)));
  const codes = [
    ...new Set([...codesWith(db, marks), ...owners.map(({ participant }) => participant)]),
  ].sort();
  return {
    codes,
    sessionIds: sessions.flatMap(({ id, participant }) => (codes.includes(participant) ? [] : id)),
  };
}
