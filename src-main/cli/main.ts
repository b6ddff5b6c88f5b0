import { CommanderError } from 'commander';
import { UserError } from '../../src-shared/errors.ts';
import { logError, logUncaught } from '../log.ts';
import { withAdvice } from '../store/soundness.ts';
import { isRecording, tell } from './command.ts';
import { program } from './program.ts';

const EXIT_FAILED = 1;
const EXIT_WRONG_USAGE = 2;

const LINGER_MS = 2000;

// A reader that leaves early, such as `head`, must not end a recording.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

logUncaught();
// A bug must not cost a visit. Anything else is better ended than left in an unknown state.
for (const event of ['uncaughtException', 'unhandledRejection'])
  process.on(event, () => isRecording() || process.exit(EXIT_FAILED));

try {
  await program.parseAsync();
} catch (caught) {
  const error = withAdvice(caught);
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_WRONG_USAGE;
  else {
    if (error instanceof UserError) tell(`stillwave: ${error.message}`);
    else logError(error);
    process.exitCode = EXIT_FAILED;
  }
}
// Bluetooth that cannot safely be stopped would keep the process alive. The output is let out first.
setTimeout(() => process.stdout.write('', () => process.exit()), LINGER_MS).unref();
