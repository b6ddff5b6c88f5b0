import { type Command, Option } from 'commander';
import { pickClasses } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { exclusionWarnings } from '../../../src-shared/analysis/extraction/reviewed.ts';
import {
  annotationTexts,
  countClasses,
  countSpans,
  countStai,
} from '../../../src-shared/study/variables/label-counts.ts';
import { isExcluded, type Scheme, unitOf } from '../../../src-shared/study/variables/labels.ts';
import { type DataKind, dataKindsIn } from '../../../src-shared/study/session/session.ts';
import { isStaiScheme, staiRangesText } from '../../../src-shared/study/variables/stai.ts';
import { print, type Register, table, warn, withCore } from '../command.ts';
import { dataOption, listOf, schemeOption } from '../experiment.ts';

export const labels: Register = (program) =>
  program
    .command('labels')
    .description(
      'count the labels: phases for SAM schemes, sessions for HAM-A and STAI, blocks or recordings for condition, spans for annotation',
    )
    .addOption(schemeOption())
    .addOption(new Option('--levels <n>', 'with the STAI schemes: the number of classes').choices(['2', '3']))
    .addOption(dataOption('count one kind of session (default: all)'))
    .option(
      '--classes <texts>',
      'with --labels annotation: the texts to count (default: those drawn in Review)',
      listOf,
    )
    .action(
      (
        {
          labels: scheme,
          data,
          classes,
          levels,
        }: { labels: Scheme; levels?: string; data?: DataKind; classes?: string[] },
        command: Command,
      ) =>
        withCore(command, async (core) => {
          const sessions = (await core.call('sessions.list')).filter(
            ({ dataKind }) => (data ?? dataKind) === dataKind,
          );
          const { hamaBands } = await core.call('settings.get');
          const stai = isStaiScheme(scheme) ? countStai(sessions, scheme, levels === '3' ? 3 : 2) : null;
          if (stai?.cutoffs === null)
            warn(['The STAI totals are too few or too alike to be cut into classes.']);
          const rows =
            scheme === 'annotation' && classes
              ? countSpans(sessions, pickClasses(annotationTexts(sessions, 'all'), classes))
              : (stai?.counts ?? countClasses(sessions, scheme, hamaBands));
          warn(exclusionWarnings(sessions.filter(isExcluded)));
          const dataKinds = dataKindsIn(sessions);
          const unreal = dataKinds.filter((kind) => kind !== 'measured');
          if (unreal.length > 0)
            warn([`The counts include ${unreal.join(' and ')} sessions. Choose one kind with --data.`]);
          const unit = unitOf(scheme, sessions);
          print(
            command,
            { scheme, unit, counts: Object.fromEntries(rows), dataKinds, staiCutoffs: stai?.cutoffs },
            () =>
              table(['label', `${unit}s`], rows) +
              (stai?.cutoffs ? `\n\nSTAI totals: ${staiRangesText(stai.cutoffs)}.` : ''),
          );
        }),
    );
