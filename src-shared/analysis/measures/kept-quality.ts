// Each session's quality is worked out once, and kept in the feature cache.
import { say } from '../../messages/message.ts';
import type { Session } from '../../study/session/session.ts';
import type { JobContext } from '../context.ts';
import { CACHE_VERSION } from '../extraction/cached-values.ts';
import { digestOf } from '../extraction/digest.ts';
import { breaksOf } from '../extraction/reviewed.ts';
import {
  goodChannelsOf,
  QUALITY_METHOD,
  sessionQuality,
  type SessionQuality,
  type Usable,
} from './quality.ts';

/** Within the limit of one call. */
const KEYS_AT_ONCE = 5000;

/** Everything that the quality depends on. The identity stands for the samples, which never change. */
export function qualityKeyOf(session: Session): string {
  const { id, identity, sampleCount, phases } = session;
  const spans = [phases, breaksOf(session)].map((some) =>
    some.map((one) => [one.startSample, one.sampleCount]),
  );
  return JSON.stringify([id, identity?.signal, sampleCount, spans, goodChannelsOf(session)]);
}

async function cacheKeyOf(session: Session): Promise<string> {
  return `quality ${await digestOf([CACHE_VERSION, QUALITY_METHOD, qualityKeyOf(session)])}`;
}

function packed(session: Session, quality: SessionQuality): Float64Array {
  return Float64Array.from([
    ...[quality, ...quality.phases].flatMap(({ usableSec, totalSec, share }) => [
      usableSec,
      totalSec,
      share ?? NaN,
    ]),
    ...goodChannelsOf(session).map((name) => quality.failedSec[name]),
  ]);
}

function unpacked(session: Session, values: Float64Array): SessionQuality {
  const usableAt = (place: number): Usable => {
    const [usableSec, totalSec, share] = values.subarray(3 * place);
    return { usableSec, totalSec, share: Number.isNaN(share) ? null : share };
  };
  const failed = values.subarray(3 * (session.phases.length + 1));
  return {
    sessionId: session.id,
    ...usableAt(0),
    phases: session.phases.map((_, at) => usableAt(at + 1)),
    failedSec: Object.fromEntries(goodChannelsOf(session).map((name, at) => [name, failed[at]])),
  };
}

/** Null for each session that has not been checked as it is now. */
export async function keptQualities(
  sessions: readonly Session[],
  cache: Pick<JobContext, 'readCache'>,
): Promise<(SessionQuality | null)[]> {
  const keys = await Promise.all(sessions.map(cacheKeyOf));
  const found: (Float64Array | null)[] = [];
  while (found.length < keys.length)
    found.push(...(await cache.readCache(keys.slice(found.length, found.length + KEYS_AT_ONCE))));
  return found.map((values, at) => values && unpacked(sessions[at], values));
}

/** In the order of `sessions`. Each is kept at once, so a check that is cancelled goes on where it was. */
export async function qualityOfSessions(
  sessions: readonly Session[],
  context: Pick<JobContext, 'readSamples' | 'readCache' | 'writeCache' | 'report'>,
): Promise<SessionQuality[]> {
  const results: SessionQuality[] = [];
  for (const [done, kept] of (await keptQualities(sessions, context)).entries()) {
    const session = sessions[done];
    const report = (): void => context.report({ stage: say`Checking signal`, done, total: sessions.length });
    const quality = kept ?? (await sessionQuality(session, context, report));
    if (!kept)
      await context.writeCache([{ key: await cacheKeyOf(session), values: packed(session, quality) }]);
    results.push(quality);
  }
  return results;
}
