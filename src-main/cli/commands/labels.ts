import type { Command } from 'commander';
import { countLevels, RULES, type Scheme } from '../../../src-shared/study/labels.ts';
import { type DataKind, dataKindsIn } from '../../../src-shared/study/session.ts';
import { print, type Register, table, warn, withCore } from '../command.ts';
import { dataOption, schemeOption } from '../experiment.ts';

export const labels: Register = (program) =>
  program
    .command('labels')
    .description('count the labels: phases for SAM schemes, sessions for HAM-A')
    .addOption(schemeOption())
    .addOption(dataOption('count one kind of session (default: all)'))
    .action(({ labels: scheme, data }: { labels: Scheme; data?: DataKind }, command: Command) =>
      withCore(command, async (core) => {
        const sessions = (await core.call('sessions.list')).filter(
          ({ dataKind }) => (data ?? dataKind) === dataKind,
        );
        const counts = countLevels(sessions, scheme, (await core.call('settings.get')).hamaBands);
        const dataKinds = dataKindsIn(sessions);
        const unreal = dataKinds.filter((kind) => kind !== 'measured');
        if (unreal.length > 0)
          warn([`The counts include ${unreal.join(' and ')} sessions. Choose one kind with --data.`]);
        const { unit } = RULES[scheme];
        print(command, { scheme, unit, counts, dataKinds }, () =>
          table(['label', `${unit}s`], Object.entries(counts)),
        );
      }),
    );
