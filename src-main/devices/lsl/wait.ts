import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../../src-shared/errors.ts';

const POLL_MS = 20;
const RELEASE_MS = 2000;

/** Tries until it succeeds, or gives false after `limitMs`. It counts tries, so a stalled process loses none. */
export async function pollUntil(
  attempt: () => boolean,
  limitMs: number,
  signal?: AbortSignal,
): Promise<boolean> {
  for (let waitedMs = 0; ; waitedMs += POLL_MS) {
    if (signal?.aborted) throw new UserError('The search for the LSL stream was cancelled.');
    if (attempt()) return true;
    if (waitedMs >= limitMs) return false;
    await sleep(POLL_MS);
  }
}

/** Waits for liblsl to free something, but not for ever. */
export function released(freeing: Promise<void>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, RELEASE_MS);
    const done = (): void => {
      clearTimeout(timer);
      resolve();
    };
    freeing.then(done, done);
  });
}
