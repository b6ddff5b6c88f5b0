// Waits that always end.
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';

const POLL_MS = 20;
const RELEASE_MS = 2000;

/** A signal that was aborted without a reason of its own has a `DOMException`. */
export function abortError({ reason }: AbortSignal): Error {
  const hasReason = reason instanceof Error && !(reason instanceof DOMException);
  return hasReason ? reason : new UserError(say`The search for the headset was cancelled.`);
}

/** What `work` gives, or undefined once the time is up. Native libraries leave calls unanswered when a link breaks. */
export function within<T>(limitMs: number, work: Promise<T>, signal?: AbortSignal): Promise<T | undefined> {
  const { promise, resolve, reject } = Promise.withResolvers<T | undefined>();
  const abort = (): void => reject(abortError(signal!));
  // The answer may be waiting behind the timer, if the process was held up.
  const timer = setTimeout(() => setImmediate(resolve, undefined), limitMs);
  signal?.addEventListener('abort', abort);
  if (signal?.aborted) abort();
  work.then(resolve, reject);
  return promise.finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  });
}

export async function pause(durationMs: number, signal: AbortSignal): Promise<void> {
  await within(durationMs, new Promise(() => {}), signal);
}

/** Tries until it succeeds, or gives false after `limitMs`. It counts tries, so a stalled process loses none. */
export async function pollUntil(
  attempt: () => boolean,
  limitMs: number,
  signal?: AbortSignal,
): Promise<boolean> {
  for (let waitedMs = 0; ; waitedMs += POLL_MS) {
    if (signal?.aborted) throw abortError(signal);
    if (attempt()) return true;
    if (waitedMs >= limitMs) return false;
    await sleep(POLL_MS);
  }
}

/** Waits for a library to free something, whether or not it can. */
export function released(freeing: Promise<void>): Promise<void> {
  return within(RELEASE_MS, freeing).catch(() => undefined);
}
