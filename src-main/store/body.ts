import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { bodyOf, MEASURED_KINDS, measuresOfRecording } from '../../src-shared/heart/measures.ts';
import { ALL_TIME } from '../../src-shared/signal/stream.ts';
import { readSession } from './sessions.ts';
import { listStreams, readStreams } from './streams.ts';

/** Call it whenever a session's streams, phases or beats have changed, so that no table has to read signal. */
export function refreshBody(db: Database, id: number): void {
  if (listStreams(db, id).length === 0) return;
  const session = readSession(db, id);
  let json: string | null = null;
  try {
    const body = bodyOf(readStreams(db, session, ALL_TIME, MEASURED_KINDS), session.review.beats);
    json = JSON.stringify(measuresOfRecording(body, session));
  } catch (error) {
    // Damaged signal gives no measures, and must not keep a visit from ending.
    if (!(error instanceof UserError)) throw error;
  }
  db.prepare('UPDATE sessions SET body_json = ? WHERE id = ?').run(json, id);
}
