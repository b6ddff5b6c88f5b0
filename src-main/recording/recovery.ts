import type { Database } from 'better-sqlite3';
import { stepsOf } from '../../src-shared/study/protocol.ts';
import { applyCommand } from '../../src-shared/study/run.ts';
import { tryRecordingLock } from '../store/recording-lock.ts';
import { addRecords } from '../store/records.ts';
import { listHeaders, readRun, readSession, saveProgress } from '../store/sessions.ts';
import type { Workspace } from '../store/workspace.ts';

function markInterrupted(db: Database, id: number): void {
  const session = readSession(db, id);
  const plan = { steps: stepsOf(session.protocol), sampleRateHz: session.sampleRateHz, severeFrom: Infinity };
  // Stopping closes the running phase as cut short, on the last stored sample.
  const { state, phases } = applyCommand(plan, readRun(db, session), { type: 'stop' }, session.sampleCount);
  addRecords(db, id, { phases });
  saveProgress(db, id, {
    status: 'interrupted',
    sampleCount: session.sampleCount,
    run: { ...state, status: 'paused' },
  });
}

/** Marks sessions whose process died as interrupted. A session that another process is recording is left alone. */
export function recoverInterrupted({ db, folder }: Workspace): void {
  const unfinished = (): number[] =>
    listHeaders(db).flatMap(({ id, status }) => (status === 'recording' ? id : []));
  if (unfinished().length === 0) return;
  const release = tryRecordingLock(folder);
  if (!release) return;
  try {
    db.transaction(() => unfinished().forEach((id) => markInterrupted(db, id))).immediate();
  } finally {
    release();
  }
}
