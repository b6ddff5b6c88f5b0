/** An expected failure. Its message is shown as it is, so it names the cause and, where there is one, the remedy. */
export class UserError extends Error {
  override name = 'UserError';
}

/** The user's own doing, so no file or step is to blame. */
export class Cancelled extends UserError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Errors cross processes and threads as data. */
export interface Failure {
  message: string;
  expected: boolean;
}

export function toFailure(error: unknown): Failure {
  return { message: messageOf(error), expected: error instanceof UserError };
}

export function fromFailure({ message, expected }: Failure): Error {
  return expected ? new UserError(message) : new Error(message);
}
