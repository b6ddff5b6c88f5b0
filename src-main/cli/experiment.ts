// The options and the printed result that `evaluate` and `train` share.
import { type Command, Option } from 'commander';
import type { Split } from '../../src-shared/learning/splits.ts';
import { selectDataSet } from '../../src-shared/pipeline/data-set.ts';
import { DEFAULT_SEED, type Evaluation, type Experiment } from '../../src-shared/pipeline/evaluate.ts';
import { recipeById } from '../../src-shared/pipeline/recipe.ts';
import { isValidated, verdictOf } from '../../src-shared/pipeline/verdict.ts';
import { type Scheme, SCHEMES } from '../../src-shared/study/labels.ts';
import { DATA_KINDS, type DataKind } from '../../src-shared/study/session.ts';
import { countOf, percent } from '../../src-shared/text.ts';
import type { Core } from '../core.ts';
import { integerIn, table, warn } from './command.ts';

export interface ExperimentOptions {
  recipe: string;
  labels: Scheme;
  levels: '2' | '4';
  seed: number;
  data?: DataKind;
  includeCutShort?: boolean;
}

export function schemeOption(): Option {
  return new Option('--labels <scheme>', 'the labelling rule').choices(SCHEMES).makeOptionMandatory();
}

export function dataOption(description: string): Option {
  return new Option('--data <kind>', description).choices(DATA_KINDS);
}

export function withExperimentOptions(command: Command): Command {
  return command
    .requiredOption('--recipe <id>', 'an id from `stillwave recipes`')
    .addOption(schemeOption())
    .addOption(new Option('--levels <n>', 'the number of classes').choices(['2', '4']).default('2'))
    .option('--seed <n>', 'seeds every random choice', integerIn(0, 2 ** 31 - 1), DEFAULT_SEED)
    .addOption(dataOption('the sessions to use (default: the first of these kinds that has labels)'))
    .option('--include-cut-short', 'also use phases that were cut short');
}

export async function experimentOf(
  core: Core,
  options: ExperimentOptions,
  split: Split,
): Promise<Experiment> {
  const recipe = recipeById(options.recipe);
  const dataSet = selectDataSet(await core.call('sessions.list'), {
    scheme: options.labels,
    levels: options.levels === '2' ? 2 : 4,
    hamaBands: (await core.call('settings.get')).hamaBands,
    dataKind: options.data,
    includeCutShort: options.includeCutShort === true,
  });
  warn(dataSet.warnings);
  return { recipe, dataSet, split, seed: options.seed };
}

export function evaluationJson(evaluation: Evaluation): object {
  const { kind, headline, detail } = verdictOf(evaluation);
  return {
    ...evaluation,
    verdict: `${headline} ${detail}`,
    optimistic: kind === 'optimistic',
    validated: isValidated(evaluation),
    simulated: evaluation.selection.dataKind === 'simulated',
  };
}

export function evaluationText(evaluation: Evaluation): string {
  const { recipe, selection, classes, confusion } = evaluation;
  const { headline, detail } = verdictOf(evaluation);
  return [
    `${recipe.id}, ${selection.scheme} labels, ${evaluation.split} split: ${countOf(evaluation.epochCount, 'epoch')} of ${selection.dataKind} signal from ${countOf(evaluation.participants.length, 'participant')}`,
    `${headline} ${detail}`,
    '',
    `Balanced accuracy  ${percent(evaluation.balancedAccuracy, 2)}  (chance ${percent(evaluation.chanceRate, 2)})`,
    `Accuracy           ${percent(evaluation.accuracy, 2)}  (majority class ${percent(evaluation.majorityRate, 2)})`,
    `Cohen's kappa      ${evaluation.kappa.toFixed(3)}`,
    '',
    table(
      ['true \\ predicted', ...classes],
      confusion.map((row, label) => [classes[label], ...row]),
    ),
  ].join('\n');
}
