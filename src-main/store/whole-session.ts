import type { Database } from 'better-sqlite3';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import type { LazyStream } from '../../src-shared/signal/stream.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import { refreshBody } from './body.ts';
import { addRecords } from './records.ts';
import { addSamples } from './samples.ts';
import { insertSession } from './sessions.ts';
import { addPiece, addStream, piecesOfRuns } from './streams.ts';

/** A finished session that arrives in one piece. */
export interface WholeSession extends Omit<Session, 'id' | 'sampleCount' | 'status' | 'review' | 'streams'> {
  uid: string;
  samples: SampleBlock;
  streams?: LazyStream[];
}

/** Call it inside a transaction. */
export function addWholeSession(
  db: Database,
  { uid, samples, streams = [], phases, gaps, annotations, responses, ...header }: WholeSession,
): number {
  const id = insertSession(db, uid, { ...header, status: 'complete', sampleCount: samples[0].length });
  // A simulated cohort may be added again after one of its people was erased for practice.
  db.prepare('DELETE FROM withdrawn WHERE uid = ?').run(uid);
  if (header.channels.length > 0) addSamples(db, id, 0, samples);
  for (const [at, one] of streams.entries()) {
    addStream(db, id, { ...one.header, stream: at + 1 });
    for (const piece of piecesOfRuns(at + 1, one.runs, header.sampleRateHz)) addPiece(db, id, piece);
  }
  addRecords(db, id, { phases, gaps, annotations, responses });
  refreshBody(db, id);
  return id;
}
