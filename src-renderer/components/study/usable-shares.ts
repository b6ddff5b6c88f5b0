// The usable share of the sessions that are in sight, worked out in the background and kept in the feature cache.
import { useEffect } from 'react';
import { digestOf } from '../../../src-shared/analysis/extraction/digest.ts';
import { QUALITY_METHOD } from '../../../src-shared/analysis/measures/quality.ts';
import { memoised } from '../../../src-shared/memoised.ts';
import { range } from '../../../src-shared/numbers.ts';
import { badSpansOf, hasEeg, type Session } from '../../../src-shared/study/session/session.ts';
import { call } from '../../api/client.ts';
import { runningVisit, useRecorder } from '../../state/recorder.ts';
import { createStore, useStore } from '../../store.ts';
import { JobRunner } from '../../workers/job-runner.ts';

/** A removed session's id can be given out again. */
export function qualityKeyOf(session: Session): string {
  const { id, participant, source, startedAt, sampleCount, review } = session;
  return JSON.stringify([
    id,
    participant,
    source,
    startedAt,
    sampleCount,
    review.badChannels,
    badSpansOf(session),
  ]);
}

const BATCH_COUNT = 12;
const SETTLE_MS = 150;
const runner = new JobRunner();
const keyOf = memoised(qualityKeyOf);
/** NaN where it could not be told. */
const shares = createStore(new Map<string, number>());
const wanted = new Set<Session>();
let lastWantedMs = 0;
let isWorking = false;

async function sharesOf(sessions: Session[]): Promise<number[]> {
  const keys = await Promise.all(
    sessions.map(
      async (one) =>
        `usable ${await digestOf([keyOf(one), one.identity?.signal, one.phases, QUALITY_METHOD])}`,
    ),
  );
  const found = await call('cache.read', { keys });
  const lacking = range(sessions.length).filter((at) => !found[at]);
  if (lacking.length > 0) {
    const results = (await runner.run({ kind: 'quality', sessions: lacking.map((at) => sessions[at]) }))!;
    const entries = lacking.map((at, place) => ({
      key: keys[at],
      values: (found[at] = Float64Array.of(results[place].share ?? NaN)),
    }));
    await call('cache.write', { entries });
  }
  return found.map((values) => values![0]);
}

async function work(): Promise<void> {
  if (isWorking) return;
  isWorking = true;
  for (;;) {
    // Rows that only scroll by are not read.
    do await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    while (performance.now() - lastWantedMs < SETTLE_MS);
    const batch = [...wanted].filter((one) => !shares.get().has(keyOf(one))).slice(0, BATCH_COUNT);
    if (batch.length === 0) break;
    const found = await sharesOf(batch).catch(() => batch.map(() => NaN));
    shares.set(new Map([...shares.get(), ...batch.map((one, at) => [keyOf(one), found[at]] as const)]));
  }
  isWorking = false;
}

/** From 0 to 1; null until it is known, and for a session without signal. */
export function useUsableShare(session: Session | null): number | null {
  const known = useStore(shares);
  // A visit that is being recorded needs the computer more.
  const isIdle = runningVisit(useRecorder()) === null;
  useEffect(() => {
    if (!session || !isIdle || !hasEeg(session)) return;
    wanted.add(session);
    lastWantedMs = performance.now();
    void work();
    return () => void wanted.delete(session);
  }, [session, isIdle]);
  const share = session ? known.get(keyOf(session)) : undefined;
  return share === undefined || Number.isNaN(share) ? null : share;
}
