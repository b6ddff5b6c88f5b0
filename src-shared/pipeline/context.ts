import type { SampleBlock, Span } from '../signal/signal.ts';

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
  report(progress: Progress): void;
}
