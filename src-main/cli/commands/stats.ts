// The libraries of statistics and figures are loaded only when one of these commands runs.
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  CORRECTIONS,
  TEST_IDS,
  type Question,
  type TestId,
} from '../../../src-shared/analysis/inference/question.ts';
import { integerIn, parseId, withCore, type Register } from '../command.ts';
import { withFeatureOptions } from '../feature-options.ts';
import type { StatsOptions, WriteUpOptions } from '../statistics.ts';
import { dataOption, listOf } from '../study.ts';

/** Other names under which people know them, in lower-case letters. */
const ALIASES: Partial<Record<string, TestId>> = {
  t: 'welch',
  welcht: 'welch',
  paired: 'paired-t',
  mannwhitneyu: 'mann-whitney',
  kruskal: 'kruskal-wallis',
  chisquare: 'chi-squared',
  chi: 'chi-squared',
  lmm: 'mixed',
  mixedmodel: 'mixed',
  alpha: 'cronbach',
  table: 'describe',
};

function parseTest(text: string): TestId {
  const letters = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');
  const test =
    TEST_IDS.find((id) => letters(id) === letters(text)) ??
    (Object.hasOwn(ALIASES, letters(text)) ? ALIASES[letters(text)] : undefined);
  if (!test) throw new InvalidArgumentError(`Choose from: ${TEST_IDS.join(', ')}.`);
  return test;
}

function addOnly(text: string, earlier: Question['only'] = []): Question['only'] {
  const [, id, values] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!id) throw new InvalidArgumentError('Write it as ID=VALUE, or ID=A,B.');
  return [...earlier, [id, listOf(values)]];
}

export const stats: Register = (program) =>
  withFeatureOptions(
    program
      .command('stats')
      .description('test whether a score or a feature differs, or goes with another; the analysis is kept')
      .option(
        '--outcome <id>',
        'a variable, a feature’s column, or a prefix of several; * stands for any part',
      )
      .option('--between <id>', 'compare groups of people')
      .option('--within <id>', 'compare within people: a variable, or session, trial or phase')
      .option('--since <id>', 'compare with this earlier score of the same people')
      .option('--against <id>', 'relate the outcome to this number')
      .option('--covariates <ids>', 'adjust for these; baseline is the outcome’s first measure', listOf)
      .option('--only <id=values>', 'only rows with these values, in this order; may be repeated', addOnly)
      .option('--test <name>', `${TEST_IDS.join(', ')} (default: the one that fits)`, parseTest)
      .option('--average', 'take the mean of several columns as one outcome')
      .addOption(
        new Option('--correction <name>', 'over several outcomes').choices(CORRECTIONS).default('holm'),
      )
      .option('--permutations <n>', 'for clusters', integerIn(100, 100_000))
      .addOption(
        new Option('--spectrum', 'the outcome is log power at each channel, from 1 to 30 Hz').conflicts(
          'features',
        ),
      ),
  )
    .addOption(dataOption('the kind of session (default: the first that there is)'))
    .option('--figures <folder>', 'save the figures there, as SVG, PDF and PNG')
    .option('--force', 'replace existing figures')
    .option('--analysis <id>', 'run a kept analysis again, in place of all the above', parseId)
    .action(async (options: StatsOptions, command: Command) => {
      if (
        options.outcome === undefined &&
        options.analysis === undefined &&
        !options.spectrum &&
        options.test !== 'describe'
      )
        command.error('error: give --outcome, or --test describe.');
      const { runStats } = await import('../statistics.ts');
      await withCore(command, (core) => runStats(core, options, command));
    });

export const analyses: Register = (program) =>
  program
    .command('analyses')
    .description('list the kept analyses, and whether their data has changed since')
    .option('--remove <id>', 'forget one', parseId)
    .action(async ({ remove }: { remove?: number }, command: Command) => {
      const { listKept } = await import('../statistics.ts');
      await withCore(command, async (core) => {
        if (remove !== undefined) await core.call('analyses.remove', { id: remove });
        await listKept(core, command);
      });
    });

export const writeUp: Register = (program) =>
  program
    .command('write-up')
    .description(
      'run the kept analyses on today’s data, and write a draft with figures, data and an R script',
    )
    .requiredOption('--out <folder>', 'where to write')
    .option(
      '--analyses <ids>',
      'only these, in this order (default: all of the first kind of data)',
      (text) => listOf(text).map(parseId),
    )
    .option('--force', 'replace an earlier write-up')
    .action(async (options: WriteUpOptions, command: Command) => {
      const { runWriteUp } = await import('../statistics.ts');
      await withCore(command, (core) => runWriteUp(core, options, command));
    });
