import type { Command } from 'commander';
import { DEFAULT_SEED } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { MAX_EPOCH_SEC } from '../../../src-shared/analysis/extraction/extraction.ts';
import { columnLines, tableLines } from '../../../src-shared/analysis/measures/feature-csv.ts';
import type { FeatureExport } from '../../../src-shared/analysis/measures/feature-export.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import {
  CLEANING_LIST,
  cleaningStepSchema,
  type CleaningStep,
} from '../../../src-shared/cleaning/registry.ts';
import { FEATURE_LIST, featureSchema, type FeatureSettings } from '../../../src-shared/features/registry.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import type { DataKind } from '../../../src-shared/study/session/session.ts';
import type { Core } from '../../core.ts';
import { numberIn, parseId, print, table, wantsJson, warn, withCore, type Register } from '../command.ts';
import { dataOption, listOf } from '../experiment.ts';
import { withFileSource } from '../file-source.ts';
import { writeTextFile } from '../json-file.ts';
import { runInThread } from '../run-job.ts';
import { stepList } from '../step-list.ts';
import { findSession } from './show.ts';

interface Options {
  features?: FeatureSettings[];
  clean?: CleaningStep[];
  epoch: number;
  session?: number;
  data?: DataKind;
  classes?: string[];
  seed: number;
  units?: string;
  list?: boolean;
}

async function compute(
  core: Core,
  path: string | undefined,
  features: FeatureSettings[],
  options: Options,
): Promise<FeatureExport> {
  const common = {
    extraction: { features, rawCleaning: [], cleaning: options.clean ?? [], epochSec: options.epoch },
    seed: options.seed,
  };
  const services = servicesThrough(core.call);
  if (path !== undefined)
    return withFileSource(path, (file, readSamples) =>
      runInThread({ kind: 'features', request: { ...common, file } }, { ...services, readSamples }),
    );
  const all =
    options.session === undefined
      ? await core.call('sessions.list')
      : [await findSession(core, options.session)];
  const sessions = all.filter(({ dataKind }) => dataKind === (options.data ?? dataKind));
  const { hamaBands } = await core.call('settings.get');
  return runInThread(
    {
      kind: 'features',
      request: {
        ...common,
        sessions,
        hamaBands,
        areNamed: options.session !== undefined,
        classes: options.classes,
      },
    },
    services,
  );
}

function printLists(command: Command): void {
  const lines = (title: string, items: readonly { id: string; summary: string }[]): string =>
    table(
      [title, ''],
      items.map(({ id, summary }) => [id, summary]),
    );
  print(
    command,
    { features: FEATURE_LIST, cleaning: CLEANING_LIST },
    () => `${lines('feature', wordAll(FEATURE_LIST))}\n\n${lines('cleaning', wordAll(CLEANING_LIST))}`,
  );
}

export const features: Register = (program) =>
  program
    .command('features [file]')
    .description('print a table of features as CSV, a row per epoch, for a recording or else the workspace')
    .option(
      '--features <list>',
      'such as hjorth,band-power:bands=muhammad:log',
      stepList(
        featureSchema,
        FEATURE_LIST.map(({ id }) => id),
      ),
    )
    .option('--epoch <sec>', 'the length of an epoch', numberIn(0.1, MAX_EPOCH_SEC), 1)
    .option(
      '--clean <list>',
      'such as band-pass:lowHz=1,eyes,quality (default: none)',
      stepList(
        cleaningStepSchema,
        CLEANING_LIST.map(({ id }) => id),
      ),
    )
    .option('--session <id>', 'one session of the workspace', parseId)
    .addOption(dataOption('one kind of session (default: all)'))
    .option(
      '--classes <texts>',
      'the texts for the annotation column (default: those drawn in Review)',
      listOf,
    )
    .option('--seed <n>', 'seeds microstates and repair', parseId, DEFAULT_SEED)
    .option('--units <file>', "also write each column's unit, as CSV")
    .option('--list', 'list the features and cleaning steps')
    .action(async (path: string | undefined, options: Options, command: Command) => {
      if (options.list) return printLists(command);
      const wanted = options.features;
      if (!wanted) return command.error('error: give --features. --list shows what there is.');
      if (path !== undefined && (options.session !== undefined || options.data || options.classes))
        command.error('error: --session, --data and --classes are for the workspace, not for a file.');
      const result = await withCore(command, (core) => compute(core, path, wanted, options));
      warn(result.warnings);
      if (options.units !== undefined)
        await writeTextFile(command, options.units, columnLines(result).join(''), true);
      if (wantsJson(command)) {
        const { keyNames, columns, rows, warnings } = result;
        const epochs = rows.map(({ keys, values }) => ({
          ...Object.fromEntries(keyNames.map((name, index) => [name, keys[index]])),
          values: [...values],
        }));
        console.log(JSON.stringify({ columns, epochs, warnings: wordAll(warnings) }));
      } else for (const line of tableLines(result)) process.stdout.write(line);
    });
