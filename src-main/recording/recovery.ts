import type { Database } from 'better-sqlite3';
import { UserError } from '../../src-shared/errors.ts';
import { say, term } from '../../src-shared/messages/message.ts';
import { planOf } from '../../src-shared/study/run/run-state.ts';
import { applyCommand } from '../../src-shared/study/run/run.ts';
import { eventAt } from '../../src-shared/study/session/events.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import { refreshBody } from '../store/body.ts';
import type { Workspace } from '../store/files.ts';
import { tryRecordingLock } from '../store/locks.ts';
import { addRecords } from '../store/records.ts';
import { addSamples } from '../store/samples.ts';
import { listHeaders, readRun, readSession, saveProgress } from '../store/sessions.ts';
import { discardStaged, listStaged } from '../store/staging.ts';
import { streamsEndSample } from '../store/streams.ts';
import { NO_SIGNAL } from './headset-link.ts';
import { INTERRUPTED } from './visit.ts';

const PLACE_UNKNOWN = say`What follows came late, and signal may have been lost before it`;

/** Less is only one source having arrived before another. */
const LEAST_AHEAD_SEC = 0.2;

function markInterrupted(db: Database, id: number): void {
  const session = readSession(db, id);
  const { sampleCount, sampleRateHz } = session;
  const plan = planOf(session.protocol, sampleRateHz);
  const { run, savedAt, held } = readRun(db, session);
  // Stopping closes the running phase as cut short, on the last stored sample.
  const { state, phases, annotations } = applyCommand(plan, run, { type: 'stop' }, sampleCount);
  addRecords(db, id, { phases, annotations });
  if (held) {
    addRecords(db, id, { gaps: [{ startSample: sampleCount, sampleCount: 0, reason: PLACE_UNKNOWN }] });
    addSamples(db, id, sampleCount, held);
  }
  const endSample = sampleCount + (held?.[0].length ?? 0);
  // A sensor may have gone on while the headset was away.
  const aheadCount = streamsEndSample(db, session) - endSample;
  const gaps =
    aheadCount > LEAST_AHEAD_SEC * sampleRateHz
      ? [{ startSample: endSample, sampleCount: aheadCount, reason: NO_SIGNAL }]
      : [];
  addRecords(db, id, { gaps });
  saveProgress(db, id, {
    status: 'interrupted',
    sampleCount: endSample + (gaps.at(0)?.sampleCount ?? 0),
    run: { ...state, status: 'paused' },
    savedAt,
  });
  refreshBody(db, id);
}

/** Marks sessions whose process died as interrupted, and drops half-written imports. A live process's are left alone. */
export function recoverInterrupted({ db, folder }: Workspace): void {
  const unfinished = (): number[] =>
    listHeaders(db).flatMap(({ id, status }) => (status === 'recording' ? id : []));
  if (unfinished().length === 0 && listStaged(db).length === 0) return;
  const release = tryRecordingLock(folder);
  if (!release) return;
  try {
    db.transaction(() => unfinished().forEach((id) => markInterrupted(db, id))).immediate();
    discardStaged(db, listStaged(db));
  } finally {
    release();
  }
}

export function readInterrupted(db: Database, id: number): Session {
  const session = readSession(db, id);
  if (session.status !== 'interrupted')
    throw new UserError(say`Session ${id} is ${term(session.status)}, not interrupted.`);
  return session;
}

/** Ends an interrupted session for good, with all that it holds. */
export function closeInterrupted(db: Database, id: number): void {
  db.transaction(() => {
    const session = readInterrupted(db, id);
    const { sampleCount } = session;
    const { run, savedAt } = readRun(db, session);
    addRecords(db, id, {
      annotations: [eventAt(sampleCount, INTERRUPTED)],
    });
    saveProgress(db, id, { status: 'stopped', sampleCount, run: { ...run, status: 'stopped' }, savedAt });
  }).immediate();
}
