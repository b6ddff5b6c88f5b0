// The options and the printed result that `evaluate` and `train` share.
import { Option, type Command } from 'commander';
import { selectDataSet } from '../../src-shared/analysis/evaluation/data-set.ts';
import type { Experiment } from '../../src-shared/analysis/evaluation/evaluate.ts';
import {
  DEFAULT_SEED,
  MAX_PERMUTATIONS,
  testPlanSchema,
  type Evaluation,
  type TestPlan,
} from '../../src-shared/analysis/evaluation/evaluation.ts';
import {
  entryById,
  parseRecipeFile,
  withVariants,
  type RecipeEntry,
} from '../../src-shared/analysis/evaluation/recipe-book.ts';
import { isValidated, RELATIVE_NOTES, verdictOf } from '../../src-shared/analysis/evaluation/verdict.ts';
import { countOf, joined, say, type Words } from '../../src-shared/messages/message.ts';
import { DATA_KINDS, type DataKind } from '../../src-shared/study/session/session.ts';
import { SCHEMES, type Scheme } from '../../src-shared/study/variables/labels.ts';
import { isStaiScheme, staiRangesText } from '../../src-shared/study/variables/stai.ts';
import { percent } from '../../src-shared/text.ts';
import { validate } from '../../src-shared/validate.ts';
import type { Core } from '../core.ts';
import { MEGABYTE } from '../formats/files.ts';
import { integerIn, parseId, table } from './command.ts';
import { findSession } from './commands/show.ts';
import { readJsonFile } from './json-file.ts';

export interface ExperimentOptions extends Partial<TestPlan> {
  recipe: string;
  variant?: string[];
  labels: Scheme;
  levels: '2' | '3' | '4';
  classes?: string[];
  sessions?: number[];
  data?: DataKind;
  includeCutShort?: boolean;
}

export function schemeOption(): Option {
  return new Option('--labels <scheme>', 'the labelling rule').choices(SCHEMES).makeOptionMandatory();
}

export function dataOption(description: string): Option {
  return new Option('--data <kind>', description).choices(DATA_KINDS);
}

export const listOf = (text: string): string[] => text.split(',').map((item) => item.trim());

export function withExperimentOptions(command: Command): Command {
  return command
    .requiredOption('--recipe <id>', 'an id from `stillwave recipes`, or a JSON file')
    .option('--variant <ids>', "the recipe's variants to use, such as hjorth,svm", listOf)
    .addOption(schemeOption())
    .addOption(
      new Option('--levels <n>', 'the number of classes: 2 or 4, or for STAI 2 or 3')
        .choices(['2', '3', '4'])
        .default('2'),
    )
    .option(
      '--classes <labels>',
      'with --labels condition or annotation: the labels to tell apart, such as control-4,stress-4 (default: all, or those drawn in Review)',
      listOf,
    )
    .option('--sessions <ids>', 'the sessions to use, such as 1,2,5 (default: all)', (text) =>
      listOf(text).map(parseId),
    )
    .addOption(dataOption('the kind of session to use (default: the first that has two labelled people)'))
    .option('--include-cut-short', 'also use phases that were cut short')
    .option(
      '--folds <k>',
      'stratified folds (default: one person at a time, or 5 for other splits)',
      integerIn(2, 100),
    )
    .option('--repeats <n>', 'repeat with other folds, for a mean and SD', integerIn(1, 100))
    .option(
      '--permutations <n>',
      'get the p-value from this many whole runs on shuffled labels',
      integerIn(0, MAX_PERMUTATIONS),
    )
    .option('--seed <n>', 'seeds every random choice', parseId, DEFAULT_SEED)
    .hook('preAction', () => {
      const { labels, levels } = command.opts<ExperimentOptions>();
      const allowed = isStaiScheme(labels) ? ['2', '3'] : ['2', '4'];
      if (!allowed.includes(levels))
        command.error(`error: with --labels ${labels}, choose --levels from ${allowed.join(', ')}.`);
    });
}

/** An id may carry its variants, as results name it: `wavelet-knn+svm`. */
function recipeEntryOf(given: string): { entry: RecipeEntry; variantIds: string[] } {
  if (/\.json$|[/\\]/i.test(given))
    return { entry: readJsonFile(given, MEGABYTE, parseRecipeFile), variantIds: [] };
  const [id, ...variantIds] = given.split('+');
  return { entry: entryById(id), variantIds };
}

export async function experimentOf(core: Core, options: ExperimentOptions): Promise<Experiment> {
  const { entry, variantIds } = recipeEntryOf(options.recipe);
  const recipe = withVariants(entry, [...variantIds, ...(options.variant ?? [])]);
  const sessions = options.sessions
    ? await Promise.all([...new Set(options.sessions)].map((id) => findSession(core, id)))
    : await core.call('sessions.list');
  const dataSet = selectDataSet(sessions, {
    scheme: options.labels,
    levels: Number(options.levels),
    classes: options.classes,
    hamaBands: (await core.call('settings.get')).hamaBands,
    dataKind: options.data,
    includeCutShort: options.includeCutShort === true,
  });
  return { recipe, dataSet, plan: validate(testPlanSchema.strip(), options) };
}

export function evaluationJson(evaluation: Evaluation): object {
  const { kind, headline, detail } = verdictOf(evaluation);
  const { madeFrom, ...figures } = evaluation;
  return {
    ...figures,
    digest: madeFrom?.digest ?? null,
    verdict: say`${headline} ${detail}`,
    optimistic: kind === 'optimistic',
    validated: isValidated(evaluation),
    simulated: evaluation.selection.dataKind === 'simulated',
  };
}

export function evaluationText(evaluation: Evaluation): Words {
  const { recipe, selection, classes, confusion, spread, identity, byTrial, byParticipant } = evaluation;
  const { headline, detail } = verdictOf(evaluation);
  const rate = (value: number | null): string | null => (value === null ? null : percent(value, 2));
  const levels = Object.entries({ epoch: evaluation, trial: byTrial, participant: byParticipant }).flatMap(
    ([name, scores]) =>
      scores
        ? [
            [
              name,
              ...[scores.balancedAccuracy, scores.chanceRate, scores.accuracy, scores.majorityRate].map(rate),
              ...[scores.kappa, scores.auc, scores.mae, scores.rmse].map(
                (value) => value?.toFixed(3) ?? null,
              ),
            ],
          ]
        : [],
  );
  return joined(
    [
      joined(
        [
          say`${recipe.id}, ${selection.scheme} labels, ${evaluation.split} split: ${countOf(evaluation.epochCount, 'epoch')} of ${selection.dataKind} signal from ${countOf(evaluation.participants.length, 'participant')}`,
          say`${headline} ${detail}`,
          selection.staiCutoffs && `STAI totals: ${staiRangesText(selection.staiCutoffs)}.`,
          RELATIVE_NOTES[evaluation.relativeTo],
          spread &&
            `Over ${evaluation.repeats} repeats: accuracy ${rate(spread.accuracy.mean)} ± ${rate(spread.accuracy.sd)}, balanced ${rate(spread.balancedAccuracy.mean)} ± ${rate(spread.balancedAccuracy.sd)}.`,
          identity &&
            `The same features name the person in ${percent(identity.accuracy, 0)} of epochs (chance ${percent(identity.chanceRate, 0)}).`,
        ].filter(Boolean),
        '\n',
      ),
      table(
        ['by', 'Balanced accuracy', 'chance', 'Accuracy', 'majority class', 'kappa', 'AUC', 'MAE', 'RMSE'],
        levels,
      ),
      table(
        ['true \\ predicted', ...classes, 'sensitivity', 'specificity', 'precision', 'F1'],
        evaluation.perClass.map(({ sensitivity, specificity, precision, f1 }, label) => [
          classes[label],
          ...confusion[label],
          ...[sensitivity, specificity, precision, f1].map(rate),
        ]),
      ),
    ],
    '\n\n',
  );
}
