import { Option, type Command } from 'commander';
import { countOf, say } from '../../../src-shared/messages/message.ts';
import { SIMULATED_STUDY } from '../../simulation/study.ts';
import { print, withCore, type Register } from '../command.ts';

export const simulate: Register = (program) =>
  program
    .command('simulate')
    .description('add a small simulated cohort, for trying things out')
    .option(
      '--protocol <id>',
      'six-situations, resting-trait, arithmetic-stress, or exposure-session for one client’s course',
      'six-situations',
    )
    .addOption(new Option('--study', 'a two-group, three-visit study, with its plan').conflicts('protocol'))
    .action(({ protocol, study }: { protocol: string; study?: boolean }, command: Command) =>
      withCore(command, async (core) => {
        const result = await core.call('simulated.addCohort', {
          protocol: study ? SIMULATED_STUDY : protocol,
        });
        print(
          command,
          { ...result, simulated: true },
          () => say`Added ${countOf(result.sessions.length, 'simulated session')}.`,
        );
      }),
    );
