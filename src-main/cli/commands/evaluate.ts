import { type Command, Option } from 'commander';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { SPLITS } from '../../../src-shared/learning/splits.ts';
import { print, type Register, warn, withCore } from '../command.ts';
import {
  evaluationJson,
  evaluationText,
  experimentOf,
  type ExperimentOptions,
  withExperimentOptions,
} from '../experiment.ts';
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
    .action((options: ExperimentOptions, command: Command) =>
      withCore(command, async (core) => {
        const experiment = await experimentOf(core, options);
        const evaluation = await runInThread({ kind: 'evaluate', experiment }, servicesThrough(core.call));
        const { id } = await core.call('results.save', evaluation);
        warn(evaluation.warnings);
        print(command, { result: id, ...evaluationJson(evaluation) }, () => evaluationText(evaluation));
      }),
    );
