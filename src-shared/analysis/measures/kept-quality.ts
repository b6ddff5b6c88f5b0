// Each session's quality is worked out once, and kept in the feature cache.
import { say } from '../../messages/message.ts';
import type { Session } from '../../study/session/session.ts';
import { runTasks, type JobContext, type Task } from '../context.ts';
import { CACHE_VERSION } from '../extraction/cached-values.ts';
import { digestOf } from '../extraction/digest.ts';
import { qualityKeyOf } from './quality-key.ts';
import {
  goodChannelsOf,
  QUALITY_METHOD,
  sessionQuality,
  type SessionQuality,
  type Usable,
} from './quality.ts';

/** Within the limit of one call. */
const KEYS_AT_ONCE = 5000;
/** Fewer sessions are done before further workers would have started. */
const POOL_FROM_COUNT = 20;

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

/** Each result is kept at once, so a check that is cancelled goes on where it was. */
export const CHECK_QUALITY: Task<JobContext, Session, SessionQuality> = {
  name: 'check-quality',
  pack: () => ({}),
  unpack: (_, context) => context,
  async run(context, session) {
    const quality = await sessionQuality(session, context);
    await context.writeCache([{ key: await cacheKeyOf(session), values: packed(session, quality) }]);
    return quality;
  },
};

/** In the order of `sessions`. */
export async function qualityOfSessions(
  sessions: readonly Session[],
  context: JobContext,
): Promise<SessionQuality[]> {
  const kept = await keptQualities(sessions, context);
  const lacking = sessions.filter((_, at) => !kept[at]);
  const found = await runTasks(
    lacking.length < POOL_FROM_COUNT ? { ...context, pool: undefined } : context,
    CHECK_QUALITY,
    context,
    lacking,
    (done) => context.report({ stage: say`Checking signal`, done, total: lacking.length }),
  );
  return kept.map((quality) => quality ?? found.shift()!);
}
