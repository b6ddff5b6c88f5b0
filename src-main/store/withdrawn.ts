// What is left of people who withdrew: the uids of their sessions, by which other copies of them are known.
import type { Database } from 'better-sqlite3';
import type { Evaluation } from '../../src-shared/pipeline/evaluation.ts';
import { sameCode } from './participants.ts';

const NOTE =
  'Somebody has withdrawn since. The overall figures still include them, but they are not listed or counted among the people.';

export function listWithdrawn(db: Database): string[] {
  return db.prepare<[], string>('SELECT uid FROM withdrawn').pluck().all();
}

/** A session that is here is not marked. */
export function markWithdrawn(db: Database, uids: readonly string[]): void {
  const insert = db.prepare(
    'INSERT OR IGNORE INTO withdrawn SELECT @uid WHERE @uid NOT IN (SELECT uid FROM sessions)',
  );
  for (const uid of uids) insert.run({ uid });
}

/** The codes of those who have any of these sessions. */
export function ownersOf(db: Database, uids: readonly string[]): string[] {
  return db
    .prepare<[string], string>(
      `SELECT DISTINCT code FROM sessions JOIN participants ON participants.id = participant_id
       WHERE uid IN (SELECT value FROM json_each(?)) ORDER BY code`,
    )
    .pluck()
    .all(JSON.stringify(uids));
}

export function isAmong({ participants }: Evaluation, code: string): boolean {
  return participants.some(({ participant }) => sameCode(participant, code));
}

/** Takes out the code, the person's own score and their points. Figures over everyone cannot be unmixed. */
export function withoutPerson(evaluation: Evaluation, code: string): Evaluation {
  // Warnings name a session as "P01 #3", also one that was left out.
  const named = new RegExp(`(?<=^|[ (])${code.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')} (?=#\\d)`, 'gi');
  const warnings = evaluation.warnings.map((warning) => warning.replace(named, ''));
  const at = evaluation.participants.findIndex(({ participant }) => sameCode(participant, code));
  if (at < 0) return { ...evaluation, warnings };
  return {
    ...evaluation,
    participants: evaluation.participants.toSpliced(at, 1),
    embedding: evaluation.embedding
      .filter(({ participant }) => participant !== at)
      .map((point) => (point.participant > at ? { ...point, participant: point.participant - 1 } : point)),
    warnings: [...new Set([...warnings, NOTE])],
  };
}
