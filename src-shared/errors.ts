import { isMessage, type Message, type Words } from './messages/message.ts';
import { english } from './messages/wording.ts';

/** An expected failure. Its message is shown as it is, so it names the cause and, where there is one, the remedy. */
export class UserError extends Error {
  override name = 'UserError';
  readonly words: Words;

  constructor(words: Words) {
    super(english(words));
    this.words = words;
  }
}

/** The user's own doing, so no file or step is to blame. */
export class Cancelled extends UserError {}

export function messageOf(error: unknown): Words {
  if (error instanceof UserError) return error.words;
  if (isMessage(error)) return error;
  return error instanceof Error ? error.message : String(error);
}

/** Errors cross processes and threads as data. */
export interface Failure {
  message: string;
  coded?: Message;
  expected: boolean;
}

export function toFailure(error: unknown): Failure {
  const words = messageOf(error);
  return {
    message: english(words),
    ...(isMessage(words) && { coded: words }),
    expected: error instanceof UserError,
  };
}

export function fromFailure({ message, coded, expected }: Failure): Error {
  return expected ? new UserError(coded ?? message) : new Error(message);
}
