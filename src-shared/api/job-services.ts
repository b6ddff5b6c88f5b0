import type { JobContext } from '../analysis/context.ts';
import type { Call } from './contract.ts';

export type JobServices = Omit<JobContext, 'report'>;

/** A job's samples and cache, from the workspace behind an API. */
export function servicesThrough(call: Call): JobServices {
  return {
    readSamples: (id, span) => call('sessions.samples', { id, ...span }),
    readCache: (keys) => call('cache.read', { keys }),
    writeCache: (entries) => call('cache.write', { entries }),
  };
}
