// The study's plan, its declared variables, and how far its allocation has come.
import type { Database } from 'better-sqlite3';
import type { StudyPlan } from '../../src-shared/study/plan/plan.ts';
import type { Declared } from '../../src-shared/study/variables/declared.ts';

interface Stored {
  plan: StudyPlan;
  /** It never leaves the main process. */
  seed: string;
  passphrase: { salt: string; digest: string };
}

export function readStudy<Key extends keyof Stored>(db: Database, key: Key): Stored[Key] | null {
  const json = db.prepare<[string], string>('SELECT value_json FROM study WHERE key = ?').pluck().get(key);
  return json === undefined ? null : (JSON.parse(json) as Stored[Key]);
}

export function writeStudy<Key extends keyof Stored>(
  db: Database,
  key: Key,
  value: Stored[Key] | null,
): void {
  if (value === null) db.prepare('DELETE FROM study WHERE key = ?').run(key);
  else db.prepare('INSERT OR REPLACE INTO study VALUES (?, ?)').run(key, JSON.stringify(value));
}

/** In the order in which they were declared. */
export function listDeclared(db: Database): Declared[] {
  return db
    .prepare<[], string>('SELECT variable_json FROM variables ORDER BY rowid')
    .pluck()
    .all()
    .map((json) => JSON.parse(json) as Declared);
}

export function declare(db: Database, variable: Declared): void {
  db.prepare(
    'INSERT INTO variables VALUES (?, ?) ON CONFLICT DO UPDATE SET variable_json = excluded.variable_json',
  ).run(variable.id, JSON.stringify(variable));
}

/** With its values and their history. */
export function undeclare(db: Database, id: string): void {
  db.prepare('DELETE FROM entries WHERE field = ?').run(id);
  db.prepare('DELETE FROM variables WHERE id = ?').run(id);
}

export function listDraws(db: Database): Map<string, number> {
  return new Map(db.prepare<[], [string, number]>('SELECT list, count FROM draws').raw().all());
}

export function markDrawn(db: Database, list: string, count: number): void {
  db.prepare(
    'INSERT INTO draws VALUES (?, ?) ON CONFLICT DO UPDATE SET count = max(count, excluded.count)',
  ).run(list, count);
}
