import type { JobContext } from '../analysis/context.ts';
import { MEASURED_KINDS } from '../heart/measures.ts';
import type { Call } from './contract.ts';

export type JobServices = Omit<JobContext, 'report'>;

/** A job's samples and cache, from the workspace behind an API. */
export function servicesThrough(call: Call): JobServices {
  return {
    readSamples: (id, span) => call('sessions.samples', { id, ...span }),
    readStreams: (id, period) => call('sessions.streams', { id, ...period, kinds: MEASURED_KINDS }),
    readCache: (keys) => call('cache.read', { keys }),
    writeCache: (entries) => call('cache.write', { entries }),
  };
}
