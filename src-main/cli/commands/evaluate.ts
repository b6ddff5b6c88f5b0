import { Option, type Command } from 'commander';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { SPLITS } from '../../../src-shared/learning/splits.ts';
import { print, warn, withCore, type Register } from '../command.ts';
import {
  evaluationJson,
  evaluationText,
  experimentOf,
  withExperimentOptions,
  type ExperimentOptions,
} from '../experiment.ts';
import { writeOutput } from '../json-file.ts';
import { runInThread } from '../run-job.ts';

export const evaluate: Register = (program) =>
  withExperimentOptions(program.command('evaluate').description('cross-validate a recipe'))
    .addOption(
      new Option('--split <by>', 'what is held out; all but participant are optimistic')
        .choices(SPLITS)
        .default('participant'),
    )
    .option('--within-person', 'with --split trial: test each person by a model of their own')
    .option('--select-on-all-rows', 'choose features before splitting, as some papers do; optimistic')
    .option('--leave-one-out', 'with --split epoch: a fold for each epoch')
    .option('--predictions <file>', 'write each epoch’s fold and estimate, as CSV')
    .action((options: ExperimentOptions & { predictions?: string }, command: Command) =>
      withCore(command, async (core) => {
        const experiment = await experimentOf(core, options);
        const { evaluation, lines } = await runInThread(
          { kind: 'evaluate-in-full', experiment },
          servicesThrough(core.call),
        );
        const { id } = await core.call('results.save', evaluation);
        if (options.predictions !== undefined)
          await writeOutput(command, options.predictions, lines.join(''), true);
        warn(evaluation.warnings);
        print(command, { result: id, ...evaluationJson(evaluation) }, () => evaluationText(evaluation));
      }),
    );
