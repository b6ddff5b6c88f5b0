import type { Command } from 'commander';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { UserError } from '../../../src-shared/errors.ts';
import type { Model } from '../../../src-shared/pipeline/model.ts';
import type { Prediction } from '../../../src-shared/pipeline/predict.ts';
import { percent } from '../../../src-shared/text.ts';
import type { Core } from '../../core.ts';
import { parseId, print, type Register, table, warn, withCore } from '../command.ts';
import { withFileSource } from '../file-source.ts';
import { runInThread } from '../run-job.ts';
import { findSession } from './show.ts';

/** By id, or else the newest of that name. */
async function findModel(core: Core, wanted: string): Promise<number> {
  const models = await core.call('models.list');
  const model = models.find(({ id }) => String(id) === wanted) ?? models.find(({ name }) => name === wanted);
  if (!model)
    throw new UserError(`There is no model "${wanted}" in this workspace. \`stillwave models\` lists them.`);
  return model.id;
}

function predictFile(core: Core, model: Model, path: string): Promise<Prediction> {
  return withFileSource(path, (source, readSamples) => {
    const target = { ...source, participant: null, preprocessed: false, dataKind: 'measured' as const };
    return runInThread({ kind: 'predict', model, target }, { ...servicesThrough(core.call), readSamples });
  });
}

function predictionText({ phases, epochs }: Prediction): string {
  const rows =
    phases.length > 0
      ? phases.map((phase) => ({ ...phase, what: `${phase.name} ${phase.trial ?? ''}` }))
      : epochs.map((epoch) => ({ ...epoch, what: 'epoch' }));
  return table(
    ['onset (s)', 'span', 'estimate', 'votes'],
    rows.map(({ onsetSec, what, label, scores }) => [
      onsetSec.toFixed(2),
      what,
      label,
      percent(Math.max(...scores), 0),
    ]),
  );
}

export const predict: Register = (program) =>
  program
    .command('predict [file]')
    .description('apply a saved model to a session, or to an EDF or BDF file')
    .requiredOption('--model <id>', 'an id or name from `stillwave models`')
    .option('--session <id>', 'an id from `stillwave sessions`', parseId)
    .action(
      async (path: string | undefined, options: { model: string; session?: number }, command: Command) => {
        const target = path ?? options.session;
        if (target === undefined || (path !== undefined && options.session !== undefined))
          return command.error('error: give either a file or --session.');
        await withCore(command, async (core) => {
          const id = await findModel(core, options.model);
          const model = await core.call('models.get', { id });
          const prediction =
            typeof target === 'string'
              ? await predictFile(core, model, target)
              : await runInThread(
                  { kind: 'predict', model, target: await findSession(core, target) },
                  servicesThrough(core.call),
                );
          warn(prediction.warnings);
          print(command, { model: id, ...prediction }, () => predictionText(prediction));
        });
      },
    );
