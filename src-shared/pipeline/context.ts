import type { SampleBlock, Span } from '../signal/signal.ts';
import type { LiveEstimate, LiveWindow } from './live-estimate.ts';
import type { Pool } from './pool.ts';

export interface Progress {
  stage: string;
  done: number;
  total: number;
}

export interface CacheEntry {
  key: string;
  values: Float64Array;
}

/** What a job needs from the thread that started it. */
export interface JobContext {
  /** All channels of a session (or of a file, under a number of the caller's choice). */
  readSamples(sessionId: number, span: Span): Promise<SampleBlock>;
  /** Null for each key that the cache lacks. */
  readCache(keys: string[]): Promise<(Float64Array | null)[]>;
  writeCache(entries: CacheEntry[]): Promise<void>;
  /** For live estimates: hands over the last one, and waits for the next window. */
  nextLive?(last: LiveEstimate | null): Promise<LiveWindow>;
  /** Absent on one core. */
  pool?: Pool;
  /** Gives back the memory of the pool's workers. */
  endPool?(): void;
  report(progress: Progress): void;
}
