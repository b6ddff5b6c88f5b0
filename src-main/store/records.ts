// What a session holds besides its samples.
import type { Database } from 'better-sqlite3';
import { isMessage, type Message } from '../../src-shared/messages/message.ts';
import { english } from '../../src-shared/messages/wording.ts';
import type { Protocol } from '../../src-shared/study/protocol/protocol-schema.ts';
import { withEventCodes } from '../../src-shared/study/session/events.ts';
import { UNREVIEWED, type Review } from '../../src-shared/study/session/reviewing.ts';
import type { Annotation, Gap, Phase, Response, Session } from '../../src-shared/study/session/session.ts';
import { prepared } from './connection.ts';
import { addStream, listStreams } from './streams.ts';

export type Records = Pick<
  Session,
  'phases' | 'gaps' | 'annotations' | 'responses' | 'review' | 'streams' | 'body'
>;

/** SQLite has no booleans. */
type Stored<T> = { [Key in keyof T]: T[Key] extends boolean ? number : T[Key] };

const SPAN = 'start_sample AS startSample, sample_count AS sampleCount';
const IN_TIME = 'WHERE session_id = ? ORDER BY start_sample, id';

type AnnotationRow = Omit<Annotation, 'channels' | 'isBad' | 'coded'> &
  Record<'channels' | 'coded', string | null> & { isBad: number };

const jsonOf = (value: object | undefined): string | null => (value ? JSON.stringify(value) : null);

function toRow({ channels, isBad, coded, ...rest }: Annotation): AnnotationRow {
  return { ...rest, channels: jsonOf(channels), coded: jsonOf(coded), isBad: isBad ? 1 : 0 };
}

function fromRow({ channels, isBad, coded, ...rest }: AnnotationRow): Annotation {
  return {
    ...rest,
    ...(channels !== null && { channels: JSON.parse(channels) as string[] }),
    ...(coded !== null && { coded: JSON.parse(coded) as Message }),
    ...(isBad === 1 && { isBad: true }),
  };
}

function readReviewAndBody(db: Database, sessionId: number): Pick<Session, 'review' | 'body'> {
  const row = prepared<Record<'review' | 'body', string | null>>(
    db,
    'SELECT review_json AS review, body_json AS body FROM sessions WHERE id = ?',
  ).get(sessionId);
  return {
    review: row?.review ? (JSON.parse(row.review) as Review) : UNREVIEWED,
    ...(row?.body && { body: JSON.parse(row.body) as Session['body'] }),
  };
}

function runForEach(db: Database, sessionId: number, sql: string, rows: object[] = []): void {
  if (rows.length === 0) return;
  const statement = db.prepare(sql);
  for (const row of rows) statement.run({ ...row, sessionId });
}

export function readRecords(db: Database, sessionId: number): Records {
  const all = <Row>(sql: string): Stored<Row>[] => prepared<Stored<Row>>(db, sql).all(sessionId);
  const streams = listStreams(db, sessionId);
  return {
    phases: all<Phase>(`SELECT name, trial, attempt, ${SPAN}, complete FROM phases ${IN_TIME}`).map(
      (row) => ({
        ...row,
        complete: row.complete === 1,
      }),
    ),
    gaps: all<Gap & { coded: string | null }>(
      `SELECT ${SPAN}, reason, coded_json AS coded FROM gaps ${IN_TIME}`,
    ).map(({ coded, ...gap }) => (coded === null ? gap : { ...gap, reason: JSON.parse(coded) as Message })),
    annotations: all<AnnotationRow>(
      `SELECT ${SPAN}, text, kind, channels_json AS channels, is_bad AS isBad, coded_json AS coded FROM annotations ${IN_TIME}`,
    ).map(fromRow),
    ...readReviewAndBody(db, sessionId),
    ...(streams.length > 0 && { streams }),
    responses: all<Response>(
      'SELECT form, nullif(trial, 0) AS trial, attempt, item, value, carried, sample FROM responses WHERE session_id = ? ORDER BY id',
    ).map((row) => ({ ...row, carried: row.carried === 1 })),
  };
}

/** A response replaces an earlier one to the same item. */
export function addRecords(db: Database, sessionId: number, records: Partial<Records>): void {
  const insert = (sql: string, rows?: object[]): void => runForEach(db, sessionId, sql, rows);
  for (const stream of records.streams ?? []) addStream(db, sessionId, stream);
  if (records.review)
    insert('UPDATE sessions SET review_json = @json WHERE id = @sessionId', [
      { json: JSON.stringify(records.review) },
    ]);
  insert(
    `INSERT INTO phases (session_id, name, trial, attempt, start_sample, sample_count, complete)
     VALUES (@sessionId, @name, @trial, @attempt, @startSample, @sampleCount, @complete)`,
    records.phases?.map((phase) => ({ ...phase, complete: Number(phase.complete) })),
  );
  insert(
    'INSERT INTO gaps (session_id, start_sample, sample_count, reason, coded_json) VALUES (@sessionId, @startSample, @sampleCount, @reason, @coded)',
    records.gaps?.map(({ reason, ...span }) => ({
      ...span,
      reason: english(reason),
      coded: isMessage(reason) ? jsonOf(reason) : null,
    })),
  );
  insert(
    `INSERT INTO annotations (session_id, start_sample, sample_count, text, kind, channels_json, is_bad, coded_json)
     VALUES (@sessionId, @startSample, @sampleCount, @text, @kind, @channels, @isBad, @coded)`,
    records.annotations?.map(toRow),
  );
  insert(
    `INSERT INTO responses (session_id, form, trial, attempt, item, value, carried, sample)
     VALUES (@sessionId, @form, coalesce(@trial, 0), @attempt, @item, @value, @carried, @sample)
     ON CONFLICT DO UPDATE SET value = excluded.value, carried = excluded.carried, sample = excluded.sample`,
    records.responses?.map((response) => ({ ...response, carried: Number(response.carried) })),
  );
}

/** Of annotations that are alike, one goes for each that is given. */
export function removeRecords(
  db: Database,
  sessionId: number,
  { annotations, responses }: Pick<Records, 'annotations' | 'responses'>,
): void {
  runForEach(
    db,
    sessionId,
    `DELETE FROM annotations WHERE id = (SELECT min(id) FROM annotations WHERE session_id = @sessionId
       AND (start_sample, sample_count, text, kind, channels_json, is_bad) IS (@startSample, @sampleCount, @text, @kind, @channels, @isBad))`,
    annotations.map(toRow),
  );
  runForEach(
    db,
    sessionId,
    'DELETE FROM responses WHERE (session_id, form, trial, attempt, item) = (@sessionId, @form, coalesce(@trial, 0), @attempt, @item)',
    responses,
  );
}

/** Gives their messages to the events of earlier formats. */
export function codeEvents(db: Database): void {
  const sessions = db
    .prepare<[], { id: number; protocol: string }>(
      `SELECT id, protocol_json AS protocol FROM sessions
       WHERE id IN (SELECT session_id FROM annotations WHERE kind = 'event' AND coded_json IS NULL)`,
    )
    .all();
  for (const { id, protocol } of sessions)
    runForEach(
      db,
      id,
      "UPDATE annotations SET coded_json = @coded WHERE session_id = @sessionId AND kind = 'event' AND text = @text",
      withEventCodes(JSON.parse(protocol) as Protocol, readRecords(db, id).annotations)
        .filter(({ coded }) => coded)
        .map(toRow),
    );
}
