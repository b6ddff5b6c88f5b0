import type { Command } from 'commander';
import { isValidated } from '../../../src-shared/analysis/evaluation/verdict.ts';
import { defaultModelName, modelNameSchema } from '../../../src-shared/analysis/models/model.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { validate } from '../../../src-shared/validate.ts';
import { print, warn, withCore, type Register } from '../command.ts';
import {
  evaluationJson,
  evaluationText,
  experimentOf,
  withExperimentOptions,
  type ExperimentOptions,
} from '../experiment.ts';
import { runInThread } from '../run-job.ts';

export const train: Register = (program) =>
  withExperimentOptions(
    program
      .command('train')
      .description('test a recipe on unseen people, then train it on everyone and save the model'),
  )
    .option('--name <name>', "the model's name")
    .action((options: ExperimentOptions & { name?: string }, command: Command) =>
      withCore(command, async (core) => {
        const experiment = await experimentOf(core, options);
        const name = validate(
          modelNameSchema,
          options.name ?? defaultModelName(experiment.recipe, experiment.dataSet.selection),
        );
        const model = await runInThread({ kind: 'train', experiment }, servicesThrough(core.call));
        const { id, evaluation } = await core.call('models.save', { name, model, isTrainedHere: true });
        const result = await core.call('results.save', evaluation);
        warn(evaluation.warnings);
        print(
          command,
          { model: id, name, result: result.id, ...evaluationJson(evaluation) },
          () =>
            say`${evaluationText(evaluation)}\n\nSaved as model ${id}, "${name}"${isValidated(evaluation) ? '' : ' (not validated)'}.`,
        );
      }),
    );
