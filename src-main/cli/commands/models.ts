import type { Command } from 'commander';
import { isRegression } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { errorText, isUnchecked, isValidated } from '../../../src-shared/analysis/evaluation/verdict.ts';
import { dataSetToCheck } from '../../../src-shared/analysis/models/check.ts';
import { MAX_MODEL_BYTES, modelFileText, parseModelFile } from '../../../src-shared/analysis/models/model.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import type { ModelSummary } from '../../../src-shared/api/types.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { percent } from '../../../src-shared/text.ts';
import type { Core } from '../../core.ts';
import { print, table, warn, withCore, type Register } from '../command.ts';
import { evaluationJson, evaluationText } from '../experiment.ts';
import { readJsonFile, writeOutput } from '../json-file.ts';
import { runInThread } from '../run-job.ts';
import { studyIn } from '../study.ts';

/** By id, or else the newest of that name. */
export async function findModel(core: Core, wanted: string): Promise<ModelSummary> {
  const all = await core.call('models.list');
  const model = all.find(({ id }) => String(id) === wanted) ?? all.find(({ name }) => name === wanted);
  if (model) return model;
  throw new UserError(`There is no model "${wanted}" in this workspace. \`stillwave models\` lists them.`);
}

export const models: Register = (program) =>
  program
    .command('models')
    .description('list the saved models, or export or import one')
    .option('--export <id>', 'write this model to the file given with --out')
    .option('--out <file>', 'where to export')
    .option('--force', 'with --export, replace an existing file')
    .option('--import <file>', 'add a model that was exported')
    .option('--check <id>', 'test a model on the people of this workspace whom it was not trained on')
    .action(
      (
        options: { export?: string; out?: string; force?: boolean; import?: string; check?: string },
        command: Command,
      ) =>
        withCore(command, async (core) => {
          if ((options.export === undefined) !== (options.out === undefined))
            command.error('error: --export and --out go together.');
          if (options.export !== undefined && options.out !== undefined) {
            const { id, name } = await findModel(core, options.export);
            await writeOutput(
              command,
              options.out,
              modelFileText({ name, model: await core.call('models.get', { id }) }),
              options.force === true,
            );
            return print(command, { model: id, out: options.out }, () => `Exported "${name}".`);
          }
          if (options.check !== undefined) {
            const { id } = await findModel(core, options.check);
            const model = await core.call('models.get', { id });
            const evaluation = await runInThread(
              { kind: 'check', model, dataSet: dataSetToCheck(model, await studyIn(core)) },
              servicesThrough(core.call),
            );
            const result = await core.call('models.check', { id, evaluation });
            warn(evaluation.warnings);
            return print(command, { model: id, result: result.id, ...evaluationJson(evaluation) }, () =>
              evaluationText(evaluation),
            );
          }
          if (options.import !== undefined) {
            const {
              id,
              name,
              evaluation,
              wasHere = false,
            } = await core.call('models.save', readJsonFile(options.import, MAX_MODEL_BYTES, parseModelFile));
            const validated = isValidated(evaluation);
            return print(
              command,
              { model: id, name, validated, unchecked: isUnchecked(evaluation), existing: wasHere },
              () =>
                wasHere
                  ? `"${name}" is here already, as model ${id}.`
                  : `Imported "${name}" as model ${id}. It is not validated until it is checked here: \`stillwave models --check ${id}\`.`,
            );
          }
          const list = await core.call('models.list');
          print(
            command,
            list.map(({ evaluation, ...model }) => ({ ...model, ...evaluationJson(evaluation) })),
            () =>
              table(
                ['id', 'name', 'data', 'split', 'balanced accuracy', 'status'],
                list.map(({ id, name, evaluation: e }) => [
                  id,
                  name,
                  e.selection.dataKind,
                  e.split,
                  isRegression(e) ? `MAE ${errorText(e.mae)}` : percent(e.balancedAccuracy),
                  `${isUnchecked(e) ? 'unchecked' : isValidated(e) ? 'validated' : 'not validated'}${e.holdsWithdrawn ? ', holds somebody who withdrew' : ''}`,
                ]),
              ),
          );
        }),
    );
