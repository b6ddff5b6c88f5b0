import type { Database } from 'better-sqlite3';
import {
  keyOfQuestion,
  type Kept,
  type KeptAnalysis,
  type Question,
} from '../../src-shared/analysis/inference/question.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';

/** Newest first. */
export function listAnalyses(db: Database): KeptAnalysis[] {
  return db
    .prepare<[], { id: number; keptAt: string; question: string; kept: string }>(
      'SELECT id, kept_at AS keptAt, question_json AS question, kept_json AS kept FROM analyses ORDER BY id DESC',
    )
    .all()
    .map(({ id, keptAt, question, kept }) => ({
      id,
      keptAt,
      question: JSON.parse(question) as Question,
      ...(JSON.parse(kept) as Omit<Kept, 'question'>),
    }));
}

/** A question that is here keeps its number, and takes the new result if that is of other data. */
export function keepAnalysis(
  db: Database,
  { question, digest, title, finding }: Kept,
  keptAt = new Date().toISOString(),
): number {
  const [key, json] = [keyOfQuestion(question), JSON.stringify({ digest, title, finding })];
  const id = db.prepare<[string], number>('SELECT id FROM analyses WHERE question_json = ?').pluck().get(key);
  if (id === undefined)
    return Number(
      db
        .prepare('INSERT INTO analyses (question_json, kept_at, kept_json) VALUES (?, ?, ?)')
        .run(key, keptAt, json).lastInsertRowid,
    );
  db.prepare('UPDATE analyses SET kept_at = ?, kept_json = ? WHERE id = ? AND kept_json != ?').run(
    keptAt,
    json,
    id,
    json,
  );
  return id;
}

export function removeAnalysis(db: Database, id: number): void {
  if (db.prepare('DELETE FROM analyses WHERE id = ?').run(id).changes === 0)
    throw new UserError(say`There is no analysis ${id} in this workspace.`);
}
