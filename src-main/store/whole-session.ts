import type { Database } from 'better-sqlite3';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import { addRecords } from './records.ts';
import { addSamples } from './samples.ts';
import { insertSession } from './sessions.ts';

/** A finished session that arrives in one piece. */
export interface WholeSession extends Omit<Session, 'id' | 'sampleCount' | 'status' | 'review'> {
  uid: string;
  samples: SampleBlock;
}

/** Call it inside a transaction. */
export function addWholeSession(
  db: Database,
  { uid, samples, phases, gaps, annotations, responses, ...header }: WholeSession,
): number {
  const id = insertSession(db, uid, { ...header, status: 'complete', sampleCount: samples[0].length });
  // A simulated cohort may be added again after one of its people was erased for practice.
  db.prepare('DELETE FROM withdrawn WHERE uid = ?').run(uid);
  addSamples(db, id, 0, samples);
  addRecords(db, id, { phases, gaps, annotations, responses });
  return id;
}
