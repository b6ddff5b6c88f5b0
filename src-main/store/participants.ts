import type { Database } from 'better-sqlite3';
import type { Participant } from '../../src-shared/api/types.ts';

const COLUMNS = 'code, created_at AS createdAt';

export function listParticipants(db: Database): Participant[] {
  return db.prepare<[], Participant>(`SELECT ${COLUMNS} FROM participants ORDER BY code`).all();
}

/** Codes match in any letter case. SQLite's NOCASE knows only the letters of ASCII. */
export function sameCode(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function findParticipant(db: Database, code: string): Participant | undefined {
  return listParticipants(db).find((known) => sameCode(known.code, code));
}

export function ensureParticipant(db: Database, code: string): Participant {
  const known = findParticipant(db, code);
  if (known) return known;
  const createdAt = new Date().toISOString();
  db.prepare('INSERT INTO participants (code, created_at) VALUES (?, ?)').run(code, createdAt);
  return { code, createdAt };
}
