import type { Command } from 'commander';
import { countConditions, countLevels, RULES, type Scheme } from '../../../src-shared/study/labels.ts';
import { type DataKind, dataKindsIn } from '../../../src-shared/study/session.ts';
import { print, type Register, table, warn, withCore } from '../command.ts';
import { dataOption, schemeOption } from '../experiment.ts';

export const labels: Register = (program) =>
  program
    .command('labels')
    .description('count the labels: phases for SAM schemes, sessions for HAM-A and condition')
    .addOption(schemeOption())
    .addOption(dataOption('count one kind of session (default: all)'))
    .action(({ labels: scheme, data }: { labels: Scheme; data?: DataKind }, command: Command) =>
      withCore(command, async (core) => {
        const sessions = (await core.call('sessions.list')).filter(
          ({ dataKind }) => (data ?? dataKind) === dataKind,
        );
        const { hamaBands } = await core.call('settings.get');
        const rows =
          scheme === 'condition'
            ? countConditions(sessions)
            : Object.entries(countLevels(sessions, scheme, hamaBands));
        const dataKinds = dataKindsIn(sessions);
        const unreal = dataKinds.filter((kind) => kind !== 'measured');
        if (unreal.length > 0)
          warn([`The counts include ${unreal.join(' and ')} sessions. Choose one kind with --data.`]);
        const unit = scheme === 'condition' ? 'session' : RULES[scheme].unit;
        print(command, { scheme, unit, counts: Object.fromEntries(rows), dataKinds }, () =>
          table(['label', `${unit}s`], rows),
        );
      }),
    );
