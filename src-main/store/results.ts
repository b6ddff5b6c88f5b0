import type { Database } from 'better-sqlite3';
import { hash } from 'node:crypto';
import type { Evaluation } from '../../src-shared/analysis/evaluation/evaluation.ts';
import { isValidated } from '../../src-shared/analysis/evaluation/verdict.ts';
import type { Model } from '../../src-shared/analysis/models/model.ts';
import type { ModelSummary, StoredResult } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { findParticipant } from './participants.ts';
import { withoutMarked, withoutPerson } from './people-in-results.ts';
import { listWithdrawn } from './withdrawn.ts';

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

/** Somebody may have withdrawn while it was being computed here. */
function withoutErased(db: Database, evaluation: Evaluation): Evaluation {
  const marks = listWithdrawn(db);
  if (evaluation.madeFrom || marks.length === 0) return withoutMarked(evaluation, marks);
  return evaluation.participants
    .flatMap(({ participant }) => (findParticipant(db, participant) ? [] : participant))
    .reduce(withoutPerson, evaluation);
}

/** A person can be taken out of a result, but not out of a fitted model. */
export function checkNobodyLeft(db: Database, evaluation: Evaluation): void {
  if (withoutErased(db, evaluation) !== evaluation)
    throw new UserError(
      say`Somebody withdrew during the training, so the model was not saved. Train it again.`,
    );
}

/** Of every result and model. */
export function changeEvaluations(db: Database, change: (evaluation: Evaluation) => Evaluation): void {
  for (const [table, rows] of Object.entries({ results: listResults(db), models: listModels(db) })) {
    const update = db.prepare(`UPDATE ${table} SET evaluation_json = ? WHERE id = ?`);
    for (const { id, evaluation } of rows) update.run(JSON.stringify(change(evaluation)), id);
  }
}

export function saveResult(db: Database, computed: Evaluation): StoredResult {
  const evaluation = withoutErased(db, computed);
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

/** What a fitted model is known by, whatever its name and the format of its file. */
export function modelMark({ channels, sampleRateHz, stages }: Model): string {
  return `model:${hash('sha256', JSON.stringify([channels, sampleRateHz, stages]))}`;
}

/** The one that an imported file would only repeat. */
export function findSameModel(db: Database, name: string, model: Model): ModelSummary | undefined {
  return listModels(db).find(
    (one) => one.name === name && modelMark(readModel(db, one.id)) === modelMark(model),
  );
}

export function saveModel(db: Database, name: string, { evaluation: given, ...fitted }: Model): ModelSummary {
  const evaluation = withoutMarked(given, listWithdrawn(db));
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
  if (!row) throw new UserError(say`There is no model ${id} in this workspace.`);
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

export function saveCheck(db: Database, modelId: number, check: Evaluation): StoredResult {
  return db
    .transaction(() => {
      const { evaluation } = readModel(db, modelId);
      const result = saveResult(db, check);
      const imported = { check: { result: result.id, isValidated: isValidated(check) } };
      if (evaluation.imported)
        db.prepare('UPDATE models SET evaluation_json = ? WHERE id = ?').run(
          JSON.stringify({ ...evaluation, imported }),
          modelId,
        );
      return result;
    })
    .immediate();
}
