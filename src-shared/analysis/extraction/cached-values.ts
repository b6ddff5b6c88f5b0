import { Epoch } from '../../features/epoch.ts';
import type { CacheEntry, JobContext } from '../context.ts';
import { digestOf } from './digest.ts';
import type { CutEpoch } from './epochs.ts';

/** Raise it with any change to what a cleaning step or a feature computes. A test holds it to that. */
export const CACHE_VERSION = 1;

export interface Measure {
  /** Everything but the signal that its values depend on. */
  settings: unknown;
  compute(epoch: Epoch): ArrayLike<number>;
}

/** Bounds one message to the cache, and the work that a cancellation can waste. */
const MAX_KEYS_PER_CALL = 2000;

/** The values of some measures, side by side, taken from the cache wherever content and settings are the same. */
export class CachedValues {
  readonly #measures: readonly Measure[];
  readonly #sampleRateHz: number;
  readonly #context: JobContext;
  #keys: string[] | undefined;

  constructor(measures: readonly Measure[], sampleRateHz: number, context: JobContext) {
    this.#measures = measures;
    this.#sampleRateHz = sampleRateHz;
    this.#context = context;
  }

  async of(epochs: readonly Pick<CutEpoch, 'key' | 'samples'>[]): Promise<Float64Array[]> {
    const measures = this.#measures;
    if (measures.length === 0) return epochs.map(() => new Float64Array(0));
    const keys = (this.#keys ??= await Promise.all(
      measures.map(({ settings }) => digestOf([CACHE_VERSION, settings])),
    ));
    const rows: Float64Array[] = [];
    const batchSize = Math.ceil(MAX_KEYS_PER_CALL / measures.length);
    for (let start = 0; start < epochs.length; start += batchSize) {
      const batch = epochs.slice(start, start + batchSize);
      const wanted = batch.flatMap((epoch) => keys.map((key) => `${epoch.key} ${key}`));
      const found = await this.#context.readCache(wanted);
      const fresh: CacheEntry[] = [];
      batch.forEach((cut, index) => {
        let epoch: Epoch | undefined;
        const parts = measures.map(({ compute }, measure) => {
          const at = index * measures.length + measure;
          if (found[at]) return found[at];
          const values = Float64Array.from(compute((epoch ??= new Epoch(cut.samples(), this.#sampleRateHz))));
          fresh.push({ key: wanted[at], values });
          return values;
        });
        rows.push(concatenated(parts));
      });
      if (fresh.length > 0) await this.#context.writeCache(fresh);
    }
    return rows;
  }
}

export function concatenated(parts: readonly ArrayLike<number>[]): Float64Array {
  const row = new Float64Array(parts.reduce((total, part) => total + part.length, 0));
  parts.reduce((offset, part) => (row.set(part, offset), offset + part.length), 0);
  return row;
}
