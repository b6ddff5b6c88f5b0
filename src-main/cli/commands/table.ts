import { Option, type Command } from 'commander';
import { csvLine } from '../../../src-shared/csv.ts';
import type { DataKind } from '../../../src-shared/study/session/session.ts';
import {
  codebookCells,
  TABLE_SHAPES,
  tableCells,
  type TableShape,
} from '../../../src-shared/study/variables/table-sheets.ts';
import { columnOf, TABLE_LEVELS, type TableLevel } from '../../../src-shared/study/variables/table.ts';
import { print, table, wantsJson, withCore, type Register } from '../command.ts';
import { featureColumnsIn, withFeatureOptions, type FeatureOptions } from '../feature-options.ts';
import { dataOption, listOf, studyIn, tableIn } from '../study.ts';

export const variables: Register = (program) =>
  program
    .command('variables')
    .description('list what is known about the participants and their sessions')
    .action((_options, command: Command) =>
      withCore(command, async (core) => {
        const { variables: all } = await studyIn(core);
        const list = all.map(({ id, title, scope, type, source, unit, range, levels }) => ({
          id,
          title,
          scope,
          type,
          source,
          unit,
          range,
          levels,
        }));
        print(command, list, () =>
          list.length === 0
            ? 'No variables yet. Record a session, or import some.'
            : table(
                ['id', 'scope', 'type', 'title'],
                list.map(({ id, scope, type, title }) => [id, scope, type, title]),
              ),
        );
      }),
    );

interface Options extends FeatureOptions {
  level: TableLevel;
  data?: DataKind;
  columns?: string[];
  shape: TableShape;
  out?: string;
  force?: boolean;
}

export const tableCommand: Register = (program) =>
  withFeatureOptions(
    program
      .command('table')
      .description('print the study table as CSV: a column for each variable')
      .addOption(
        new Option('--level <level>', 'what a row stands for').choices(TABLE_LEVELS).default('session'),
      ),
  )
    .addOption(dataOption('the kind of session (default: the first that there is)'))
    .option('--columns <ids>', 'the variables to include (default: all)', listOf)
    .addOption(
      new Option('--shape <shape>', 'wide: a row per participant; long: a row per value')
        .choices(TABLE_SHAPES)
        .default('rows'),
    )
    .option('--out <file>', 'write a .csv or .xlsx file, with a codebook')
    .option('--force', 'replace an existing file')
    .action((options: Options, command: Command) =>
      withCore(command, async (core) => {
        const study = await studyIn(core);
        const whole = tableIn(study, options.level, options.data);
        const chosen = options.columns?.map((id) => columnOf(study, study.variable(id))) ?? whole.columns;
        const columns = [...chosen, ...(await featureColumnsIn(core, study, whole, options))];
        const cells = tableCells(whole, options.shape, columns);
        if (options.out !== undefined) {
          const { paths } = await core.call('export.table', {
            path: options.out,
            overwrite: options.force,
            cells,
            codebook: codebookCells(whole, columns),
          });
          return print(command, { paths, rowCount: cells.length - 1 }, () => `Saved ${paths.join(' and ')}.`);
        }
        const [names, ...rows] = cells;
        if (wantsJson(command))
          console.log(
            JSON.stringify(
              rows.map((row) => Object.fromEntries(names.map((name, at) => [String(name), row[at]]))),
            ),
          );
        else for (const row of cells) process.stdout.write(csvLine(row));
      }),
    );
