import { UserError } from '../../../src-shared/errors.ts';

/** The same message whatever ended the wait, unless the signal brings a `UserError` of its own. */
export function abortError({ reason }: AbortSignal): UserError {
  return reason instanceof UserError ? reason : new UserError('The search for the headset was cancelled.');
}

/** What `work` gives, or undefined once the time is up. noble leaves many calls unanswered when a link breaks. */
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
