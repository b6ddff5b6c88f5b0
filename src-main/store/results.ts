import type { Database } from 'better-sqlite3';
import type { ModelSummary, StoredResult } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import type { Evaluation } from '../../src-shared/pipeline/evaluation.ts';
import type { Model } from '../../src-shared/pipeline/model.ts';
import { findParticipant } from './participants.ts';
import { listWithdrawn, withoutPerson } from './withdrawn.ts';

type Row<T> = Omit<T, 'evaluation'> & { evaluation: string };

const COLUMNS = 'id, created_at AS createdAt, evaluation_json AS evaluation';

function withEvaluation<T extends { evaluation: string }>(
  row: T,
): Omit<T, 'evaluation'> & { evaluation: Evaluation } {
  return { ...row, evaluation: JSON.parse(row.evaluation) as Evaluation };
}

/** Newest first. */
export function listResults(db: Database): StoredResult[] {
  return db
    .prepare<[], Row<StoredResult>>(`SELECT ${COLUMNS} FROM results ORDER BY id DESC`)
    .all()
    .map(withEvaluation);
}

/** Somebody may have withdrawn while it was being computed. */
function erasedAmong(db: Database, { participants }: Evaluation): string[] {
  if (listWithdrawn(db).length === 0) return [];
  return participants.flatMap(({ participant }) => (findParticipant(db, participant) ? [] : participant));
}

/** A person can be taken out of a result, but not out of a fitted model. */
export function checkNobodyLeft(db: Database, evaluation: Evaluation): void {
  if (erasedAmong(db, evaluation).length > 0)
    throw new UserError('Somebody withdrew during the training, so the model was not saved. Train it again.');
}

export function saveResult(db: Database, computed: Evaluation): StoredResult {
  const evaluation = erasedAmong(db, computed).reduce(withoutPerson, computed);
  const createdAt = new Date().toISOString();
  const { lastInsertRowid } = db
    .prepare('INSERT INTO results (created_at, evaluation_json) VALUES (?, ?)')
    .run(createdAt, JSON.stringify(evaluation));
  return { id: Number(lastInsertRowid), createdAt, evaluation };
}

/** Newest first. */
export function listModels(db: Database): ModelSummary[] {
  return db
    .prepare<[], Row<ModelSummary>>(`SELECT name, ${COLUMNS} FROM models ORDER BY id DESC`)
    .all()
    .map(withEvaluation);
}

export function saveModel(db: Database, name: string, { evaluation, ...fitted }: Model): ModelSummary {
  const createdAt = new Date().toISOString();
  const { lastInsertRowid } = db
    .prepare('INSERT INTO models (name, created_at, evaluation_json, fitted_json) VALUES (?, ?, ?, ?)')
    .run(name, createdAt, JSON.stringify(evaluation), JSON.stringify(fitted));
  return { id: Number(lastInsertRowid), name, createdAt, evaluation };
}

export function readModel(db: Database, id: number): Model {
  const row = db
    .prepare<[number], { evaluation: string; fitted: string }>(
      'SELECT evaluation_json AS evaluation, fitted_json AS fitted FROM models WHERE id = ?',
    )
    .get(id);
  if (!row) throw new UserError(`There is no model ${id} in this workspace.`);
  return {
    ...(JSON.parse(row.fitted) as Omit<Model, 'evaluation'>),
    evaluation: withEvaluation(row).evaluation,
  };
}

export function removeModel(db: Database, id: number): void {
  db.prepare('DELETE FROM models WHERE id = ?').run(id);
}

export function removeResult(db: Database, id: number): void {
  db.prepare('DELETE FROM results WHERE id = ?').run(id);
}
