import type { Command } from 'commander';
import { countOf, say } from '../../../src-shared/messages/message.ts';
import { print, withCore, type Register } from '../command.ts';

export const simulate: Register = (program) =>
  program
    .command('simulate')
    .description('add a small simulated cohort, for trying things out')
    .option('--protocol <id>', 'six-situations, resting-trait or arithmetic-stress', 'six-situations')
    .action(({ protocol }: { protocol: string }, command: Command) =>
      withCore(command, async (core) => {
        const result = await core.call('simulated.addCohort', { protocol });
        print(
          command,
          { ...result, simulated: true },
          () => say`Added ${countOf(result.sessions.length, 'simulated session')}.`,
        );
      }),
    );
