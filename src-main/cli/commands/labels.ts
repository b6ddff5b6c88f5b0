import { Option, type Command } from 'commander';
import { cutoffsNote, pickClasses } from '../../../src-shared/analysis/evaluation/selection.ts';
import { exclusionWarnings } from '../../../src-shared/analysis/extraction/reviewed.ts';
import { joined } from '../../../src-shared/messages/message.ts';
import { withCohortCutoffs } from '../../../src-shared/study/released-keys.ts';
import { dataKindsIn, type DataKind } from '../../../src-shared/study/session/session.ts';
import { shortTitleOf } from '../../../src-shared/study/variables/cutoffs.ts';
import { annotationTexts, balanceOf, countSpans } from '../../../src-shared/study/variables/label-counts.ts';
import { isExcluded } from '../../../src-shared/study/variables/labels.ts';
import { targetOf } from '../../../src-shared/study/variables/targets.ts';
import { print, table, warn, withCore, type Register } from '../command.ts';
import { dataOption, labellingOf, listOf, studyIn, withTargetOptions, type TargetOptions } from '../study.ts';

interface Options extends TargetOptions {
  levels?: string;
  data?: DataKind;
  classes?: string[];
}

export const labels: Register = (program) =>
  withTargetOptions(
    program
      .command('labels')
      .description('count the people, sessions, phases, blocks or spans in each class'),
  )
    .addOption(
      new Option('--levels <n>', 'where the cohort decides the cut-offs: the number of classes').choices([
        '2',
        '3',
      ]),
    )
    .addOption(dataOption('count one kind of session (default: all)'))
    .option(
      '--classes <texts>',
      'with --labels annotation: the texts to count (default: those drawn in Review)',
      listOf,
    )
    .action((options: Options, command: Command) =>
      withCore(command, async (core) => {
        const { data, classes, levels } = options;
        const study = await studyIn(core);
        const sessions = study.sessions.filter(({ dataKind }) => (data ?? dataKind) === dataKind);
        const labelling = labellingOf(study, options);
        const target = targetOf(labelling);
        const { unit, cutoffs, counts } = balanceOf(study, sessions, target, Number(levels ?? 2));
        if (target.kind === 'cohort' && cutoffs === null)
          warn([`The ${shortTitleOf(target)} totals are too few or too alike to be cut into classes.`]);
        const rows =
          target.kind === 'spans' && classes
            ? countSpans(sessions, pickClasses(annotationTexts(sessions, 'all'), classes))
            : counts;
        warn(exclusionWarnings(sessions.filter(isExcluded)));
        const dataKinds = dataKindsIn(sessions);
        const unreal = dataKinds.filter((kind) => kind !== 'measured');
        if (unreal.length > 0)
          warn([`The counts include ${unreal.join(' and ')} sessions. Choose one kind with --data.`]);
        print(
          command,
          {
            scheme: labelling.scheme,
            unit,
            counts: Object.fromEntries(rows),
            dataKinds,
            ...withCohortCutoffs(cutoffs),
            cutoffs: labelling.cutoffs,
          },
          () => joined([table(['label', `${unit}s`], rows), cutoffsNote(labelling, cutoffs)], '\n\n'),
        );
      }),
    );
