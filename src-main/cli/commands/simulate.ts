import type { Command } from 'commander';
import { countOf } from '../../../src-shared/text.ts';
import { print, type Register, withCore } from '../command.ts';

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
          () => `Added ${countOf(result.sessions.length, 'simulated session')}.`,
        );
      }),
    );
