// The message of an unexpected error may quote whatever was being handled: a rating, a note, a secret.
import { UserError } from '../src-shared/errors.ts';

/** Only the messages of the system and of SQLite are known to quote no values. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return 'Unexpected failure';
  const isSafe = error instanceof UserError || error.name === 'SqliteError' || 'syscall' in error;
  const stack = error.stack ?? '';
  // The message may have lines that look like frames.
  const messageAt = stack.indexOf(error.message);
  const frames = (messageAt < 0 ? '' : stack.slice(messageAt + error.message.length))
    .split('\n')
    .filter((line) => /^ {4}at .*:\d+:\d+\)?$/.test(line));
  return [isSafe ? `${error.name}: ${error.message}` : `Unexpected ${error.name}`, ...frames].join('\n');
}

/** Says what kind of error it was, and where in the code. */
export function logError(error: unknown): void {
  console.error(describe(error));
}

/**
 * For a process that must outlive its bugs, because it may be recording. Left to itself, Electron shows an exception's
 * message in a box that stops the event loop, and prints a rejection whole.
 */
export function logUncaught(): void {
  process.on('uncaughtException', logError);
  process.on('unhandledRejection', logError);
  // A terminal that has gone would make each line another exception.
  process.stderr.on('error', () => undefined);
}
