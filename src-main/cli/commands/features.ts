import type { Command } from 'commander';
import { Option } from 'commander';
import { extractionSchema } from '../../../src-shared/analysis/extraction/extraction.ts';
import { columnLines, tableLines } from '../../../src-shared/analysis/measures/feature-csv.ts';
import type { FeatureExport } from '../../../src-shared/analysis/measures/feature-export.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { CLEANING_LIST } from '../../../src-shared/cleaning/registry.ts';
import { FEATURE_LIST } from '../../../src-shared/features/registry.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { bandsIn } from '../../../src-shared/study/released-keys.ts';
import type { DataKind } from '../../../src-shared/study/session/session.ts';
import type { Core } from '../../core.ts';
import { parseId, print, table, wantsJson, warn, withCore, type Register } from '../command.ts';
import { recipeNamed } from '../experiment.ts';
import { extractionOf, withFeatureOptions, type FeatureOptions } from '../feature-options.ts';
import { withFileSource } from '../file-source.ts';
import { writeOutput } from '../json-file.ts';
import { runInThread } from '../run-job.ts';
import { dataOption, listOf } from '../study.ts';
import { findSession } from './show.ts';

interface Options extends FeatureOptions {
  session?: number;
  data?: DataKind;
  classes?: string[];
  units?: string;
  list?: boolean;
  recipe?: string;
  variables?: boolean;
}

async function compute(
  core: Core,
  path: string | undefined,
  common: ReturnType<typeof extractionOf>,
  options: Options,
): Promise<FeatureExport> {
  const services = servicesThrough(core.call);
  if (path !== undefined)
    return withFileSource(path, (file, own) =>
      runInThread({ kind: 'features', request: { ...common, file } }, { ...services, ...own }),
    );
  const all =
    options.session === undefined
      ? await core.call('sessions.list')
      : [await findSession(core, options.session)];
  const sessions = all.filter(({ dataKind }) => dataKind === (options.data ?? dataKind));
  const bands = bandsIn(await core.call('settings.get'));
  return runInThread(
    {
      kind: 'features',
      request: {
        ...common,
        sessions,
        bands,
        roster: await core.call('study.roster'),
        withVariables: options.variables,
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
  withFeatureOptions(
    program
      .command('features [file]')
      .description(
        'print a table of features as CSV, a row per epoch, for a recording or else the workspace',
      ),
  )
    .addOption(
      new Option(
        '--recipe <id>',
        'the cleaning, epochs and features of a recipe, before they are made relative',
      ).conflicts(['features', 'clean']),
    )
    .option('--session <id>', 'one session of the workspace', parseId)
    .addOption(dataOption('one kind of session (default: all)'))
    .option(
      '--classes <texts>',
      'the texts for the annotation column (default: those drawn in Review)',
      listOf,
    )
    .option('--variables', 'add a column for each variable of the study')
    .option('--units <file>', "also write each column's unit, as CSV")
    .option('--list', 'list the features and cleaning steps')
    .action(async (path: string | undefined, options: Options, command: Command) => {
      if (options.list) return printLists(command);
      const recipe =
        options.recipe === undefined
          ? undefined
          : extractionSchema.strip().parse(recipeNamed(options.recipe));
      const isEpochGiven = command.getOptionValueSource('epoch') === 'cli';
      const wanted = recipe
        ? {
            seed: options.seed,
            extraction: {
              ...recipe,
              overlap: options.overlap ?? recipe.overlap,
              ...(isEpochGiven && { epochSec: options.epoch }),
            },
          }
        : options.features && extractionOf(options.features, options);
      if (!wanted) return command.error('error: give --features or --recipe. --list shows what there is.');
      if (path !== undefined && (options.session !== undefined || options.data || options.classes))
        command.error('error: --session, --data and --classes are for the workspace, not for a file.');
      const result = await withCore(command, (core) => compute(core, path, wanted, options));
      warn(result.warnings);
      if (options.units !== undefined)
        await writeOutput(command, options.units, columnLines(result).join(''), true);
      if (wantsJson(command)) {
        const { keyNames, columns, rows, warnings } = result;
        const epochs = rows.map(({ keys, values }) => ({
          ...Object.fromEntries(keyNames.map((name, index) => [name, keys[index]])),
          values: [...values],
        }));
        console.log(JSON.stringify({ columns, epochs, warnings: wordAll(warnings) }));
      } else for (const line of tableLines(result)) process.stdout.write(line);
    });
