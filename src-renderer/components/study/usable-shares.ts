// The quality of sessions, as far as the window knows it. That of the sessions in sight is worked out in the background.
import { useEffect } from 'react';
import { qualityKeyOf } from '../../../src-shared/analysis/measures/quality-key.ts';
import type { SessionQuality } from '../../../src-shared/analysis/measures/quality.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { memoised } from '../../../src-shared/memoised.ts';
import { hasEeg, type Session } from '../../../src-shared/study/session/session.ts';
import { call } from '../../api/client.ts';
import { runningVisit, useRecorder } from '../../state/recorder.ts';
import { createStore, useStore } from '../../store.ts';
import { JobRunner } from '../../workers/job-runner.ts';

const BATCH_COUNT = 12;
const SETTLE_MS = 150;
const runner = new JobRunner();
export const keyOf = memoised(qualityKeyOf);
/** By `keyOf`, so that after a review only that session is read again. */
export const qualities = createStore(new Map<string, SessionQuality>());
const unreadable = new Set<string>();
const wanted = new Set<Session>();
let lastWantedMs = 0;
let isWorking = false;

function learn(sessions: Session[], found: (SessionQuality | null)[]): void {
  const entries = found.flatMap((quality, at) => (quality ? [[keyOf(sessions[at]), quality] as const] : []));
  if (entries.length > 0) qualities.set(new Map([...qualities.get(), ...entries]));
}

/** A worker is started only for the sessions whose quality is not kept. */
export async function checkQuality(sessions: Session[], by: JobRunner, signal?: AbortSignal): Promise<void> {
  // It brings the cleaning code, which launch need not wait for.
  const { keptQualities } = await import('../../../src-shared/analysis/measures/kept-quality.ts');
  const kept = await keptQualities(sessions, servicesThrough(call));
  const lacking = sessions.filter((_, at) => !kept[at]);
  const found =
    lacking.length > 0 && !signal?.aborted ? await by.run({ kind: 'quality', sessions: lacking }) : null;
  learn([...sessions, ...lacking], [...kept, ...(found ?? [])]);
}

async function work(): Promise<void> {
  if (isWorking) return;
  isWorking = true;
  for (;;) {
    // Rows that only scroll by are not read.
    do await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    while (performance.now() - lastWantedMs < SETTLE_MS);
    const batch = [...wanted]
      .filter((one) => !qualities.get().has(keyOf(one)) && !unreadable.has(keyOf(one)))
      .slice(0, BATCH_COUNT);
    if (batch.length === 0) break;
    await checkQuality(batch, runner).catch(() => batch.forEach((one) => unreadable.add(keyOf(one))));
  }
  isWorking = false;
}

/** From 0 to 1; null until it is known, and for a session without signal. */
export function useUsableShare(session: Session | null): number | null {
  const known = useStore(qualities);
  // A visit that is being recorded needs the computer more.
  const isIdle = runningVisit(useRecorder()) === null;
  useEffect(() => {
    if (!session || !isIdle || !hasEeg(session)) return;
    wanted.add(session);
    lastWantedMs = performance.now();
    void work();
    return () => void wanted.delete(session);
  }, [session, isIdle]);
  return (session && known.get(keyOf(session))?.share) ?? null;
}
