import type { Command } from 'commander';
import { isValidated } from '../../../src-shared/pipeline/verdict.ts';
import { percent } from '../../../src-shared/text.ts';
import { print, type Register, table, withCore } from '../command.ts';
import { evaluationJson } from '../experiment.ts';

export const models: Register = (program) =>
  program
    .command('models')
    .description('list the saved models')
    .action((_options, command: Command) =>
      withCore(command, async (core) => {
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
                percent(e.balancedAccuracy),
                isValidated(e) ? 'validated' : 'not validated',
              ]),
            ),
        );
      }),
    );
