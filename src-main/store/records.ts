// What a session holds besides its samples.
import type { Database } from 'better-sqlite3';
import type { Annotation, Gap, Phase, Response, Session } from '../../src-shared/study/session.ts';

export type Records = Pick<Session, 'phases' | 'gaps' | 'annotations' | 'responses'>;

/** SQLite has no booleans. */
type Stored<T> = { [Key in keyof T]: T[Key] extends boolean ? number : T[Key] };

const SPAN = 'start_sample AS startSample, sample_count AS sampleCount';
const IN_TIME = 'WHERE session_id = ? ORDER BY start_sample, id';

export function readRecords(db: Database, sessionId: number): Records {
  const all = <Row>(sql: string): Stored<Row>[] => db.prepare<[number], Stored<Row>>(sql).all(sessionId);
  return {
    phases: all<Phase>(`SELECT name, trial, attempt, ${SPAN}, complete FROM phases ${IN_TIME}`).map(
      (row) => ({
        ...row,
        complete: row.complete === 1,
      }),
    ),
    gaps: all<Gap>(`SELECT ${SPAN}, reason FROM gaps ${IN_TIME}`),
    annotations: all<Annotation>(`SELECT ${SPAN}, text, kind FROM annotations ${IN_TIME}`),
    responses: all<Response>(
      'SELECT form, nullif(trial, 0) AS trial, attempt, item, value, carried, sample FROM responses WHERE session_id = ? ORDER BY id',
    ).map((row) => ({ ...row, carried: row.carried === 1 })),
  };
}

/** A response replaces an earlier one to the same item. */
export function addRecords(db: Database, sessionId: number, records: Partial<Records>): void {
  const insert = (sql: string, rows: object[] = []): void => {
    if (rows.length === 0) return;
    const statement = db.prepare(sql);
    for (const row of rows) statement.run({ ...row, sessionId });
  };
  insert(
    `INSERT INTO phases (session_id, name, trial, attempt, start_sample, sample_count, complete)
     VALUES (@sessionId, @name, @trial, @attempt, @startSample, @sampleCount, @complete)`,
    records.phases?.map((phase) => ({ ...phase, complete: Number(phase.complete) })),
  );
  insert(
    'INSERT INTO gaps (session_id, start_sample, sample_count, reason) VALUES (@sessionId, @startSample, @sampleCount, @reason)',
    records.gaps,
  );
  insert(
    'INSERT INTO annotations (session_id, start_sample, sample_count, text, kind) VALUES (@sessionId, @startSample, @sampleCount, @text, @kind)',
    records.annotations,
  );
  insert(
    `INSERT INTO responses (session_id, form, trial, attempt, item, value, carried, sample)
     VALUES (@sessionId, @form, coalesce(@trial, 0), @attempt, @item, @value, @carried, @sample)
     ON CONFLICT DO UPDATE SET value = excluded.value, carried = excluded.carried, sample = excluded.sample`,
    records.responses?.map((response) => ({ ...response, carried: Number(response.carried) })),
  );
}
