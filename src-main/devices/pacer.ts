import { setTimeout as sleep } from 'node:timers/promises';
import { fromFailure, toFailure } from '../../src-shared/errors.ts';
import type { SampleSink } from './driver.ts';

const TICK_MS = 20;
/** A source that cannot keep up runs slower, so that commands and writes still get their turn. */
const MAX_BUSY_MS = 40;

/**
 * Plays a source at `speed` times real time, by a monotonic clock. `produce` delivers at most the given number of
 * samples and returns how many it did. Returns the function that stops it.
 */
export function pace(
  sampleRateHz: number,
  speed: number,
  sink: SampleSink,
  produce: (sampleCount: number) => number,
): () => void {
  const maxBlockSamples = Math.ceil(sampleRateHz / 8);
  const stop = new AbortController();
  const play = async (): Promise<void> => {
    let lastMs = performance.now();
    let owed = 0;
    while (!stop.signal.aborted) {
      await sleep(TICK_MS);
      const nowMs = performance.now();
      owed += ((nowMs - lastMs) / 1000) * sampleRateHz * speed;
      lastMs = nowMs;
      while (owed >= 1 && !stop.signal.aborted && performance.now() - nowMs < MAX_BUSY_MS) {
        owed -= produce(Math.min(Math.floor(owed), maxBlockSamples));
        // Scripted answers get in between blocks, as a therapist's do at real speed.
        await Promise.resolve();
      }
    }
  };
  play().catch((error: unknown) => sink.failed(fromFailure(toFailure(error))));
  return () => stop.abort();
}
