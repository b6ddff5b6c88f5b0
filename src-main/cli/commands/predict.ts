import type { Command } from 'commander';
import { scoreShare } from '../../../src-shared/analysis/models/model-use.ts';
import type { Model } from '../../../src-shared/analysis/models/model.ts';
import type { Prediction } from '../../../src-shared/analysis/models/predict.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { companionsOf } from '../../../src-shared/study/session/session.ts';
import type { Core } from '../../core.ts';
import { parseId, print, table, warn, withCore, type Register } from '../command.ts';
import { withFileSource } from '../file-source.ts';
import { runInThread } from '../run-job.ts';
import { findModel } from './models.ts';
import { findSession } from './show.ts';

function predictFile(core: Core, model: Model, path: string, bySecond?: boolean): Promise<Prediction> {
  return withFileSource(path, (source, own) => {
    const target = { ...source, participant: null, dataKind: 'measured' as const };
    return runInThread(
      { kind: 'predict', model, target, bySecond },
      { ...servicesThrough(core.call), ...own },
    );
  });
}

async function predictSession(core: Core, model: Model, id: number, bySecond?: boolean): Promise<Prediction> {
  const target = await findSession(core, id);
  const companions = companionsOf(target, await core.call('sessions.list'));
  return runInThread({ kind: 'predict', model, target, companions, bySecond }, servicesThrough(core.call));
}

function predictionText({ classes, phases, epochs, seconds }: Prediction): string {
  const rows =
    phases.length > 0 && !seconds
      ? phases.map((phase) => ({ ...phase, what: `${phase.name} ${phase.trial ?? ''}` }))
      : (seconds ?? epochs).map((epoch) => ({ ...epoch, what: seconds ? 'second' : 'epoch' }));
  return table(
    ['onset (s)', 'span', 'estimate', 'score'],
    rows.map(({ onsetSec, what, label, scores }) => [
      onsetSec.toFixed(2),
      what,
      label,
      scoreShare(classes, scores),
    ]),
  );
}

export const predict: Register = (program) =>
  program
    .command('predict [file]')
    .description('apply a saved model to a session, or to a recording file')
    .requiredOption('--model <id>', 'an id or name from `stillwave models`')
    .option('--session <id>', 'an id from `stillwave sessions`', parseId)
    .option('--by-second', 'also estimate each second, from the epoch that ends there')
    .action(
      async (
        path: string | undefined,
        options: { model: string; session?: number; bySecond?: boolean },
        command: Command,
      ) => {
        const target = path ?? options.session;
        if (target === undefined || (path !== undefined && options.session !== undefined))
          return command.error('error: give either a file or --session.');
        await withCore(command, async (core) => {
          const { id } = await findModel(core, options.model);
          const model = await core.call('models.get', { id });
          const prediction = await (typeof target === 'string'
            ? predictFile(core, model, target, options.bySecond)
            : predictSession(core, model, target, options.bySecond));
          warn(prediction.warnings);
          print(command, { model: id, ...prediction }, () => predictionText(prediction));
        });
      },
    );
