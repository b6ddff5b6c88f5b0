import { messageOf, UserError } from '../../src-shared/errors.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import { createStore } from '../store.ts';

export interface Notice {
  tone: 'done' | 'error';
  text: Words;
}

/** The passing message in the corner of the window. A new one replaces the last. */
export const notice = createStore<Notice | null>(null);

export function notify(text: string): void {
  notice.set({ tone: 'done', text });
}

export function notifyError(error: unknown): void {
  if (!(error instanceof UserError)) console.error(error);
  notice.set({ tone: 'error', text: messageOf(error) });
}

/** For work that a click starts and nobody awaits: a failure is shown. */
export function attempt(work: Promise<unknown>): void {
  work.catch(notifyError);
}
