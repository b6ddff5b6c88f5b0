// The options and the printed result that `evaluate` and `train` share.
import { Option, type Command } from 'commander';
import { selectDataSet } from '../../src-shared/analysis/evaluation/data-set.ts';
import {
  DEFAULT_SEED,
  isRegression,
  MAX_PERMUTATIONS,
  testPlanSchema,
  type Evaluation,
  type Regression,
  type TestPlan,
} from '../../src-shared/analysis/evaluation/evaluation.ts';
import {
  entryById,
  parseRecipeFile,
  withVariants,
  type RecipeEntry,
} from '../../src-shared/analysis/evaluation/recipe-book.ts';
import { selectionFor, type Recipe } from '../../src-shared/analysis/evaluation/recipe.ts';
import type { Experiment } from '../../src-shared/analysis/evaluation/rounds.ts';
import { cutoffsNote } from '../../src-shared/analysis/evaluation/selection.ts';
import {
  errorText,
  isUnchecked,
  isValidated,
  RELATIVE_NOTES,
  verdictOf,
} from '../../src-shared/analysis/evaluation/verdict.ts';
import { MAX_CALIBRATION_SEC } from '../../src-shared/analysis/extraction/reference.ts';
import { UserError } from '../../src-shared/errors.ts';
import { countOf, joined, say, type Words } from '../../src-shared/messages/message.ts';
import { cohortCutoffsIn, withBands } from '../../src-shared/study/released-keys.ts';
import type { DataKind } from '../../src-shared/study/session/session.ts';
import { classCountsOf, targetOf } from '../../src-shared/study/variables/targets.ts';
import { percent } from '../../src-shared/text.ts';
import { validate } from '../../src-shared/validate.ts';
import type { Core } from '../core.ts';
import { MEGABYTE } from '../formats/files.ts';
import { integerIn, numberIn, parseId, table } from './command.ts';
import { findSession } from './commands/show.ts';
import { readJsonFile } from './json-file.ts';
import { dataOption, labellingOf, listOf, studyIn, withTargetOptions, type TargetOptions } from './study.ts';

export interface ExperimentOptions extends Partial<TestPlan>, TargetOptions {
  recipe: string;
  variant?: string[];
  levels: '2' | '3' | '4';
  classes?: string[];
  sessions?: number[];
  data?: DataKind;
  includeCutShort?: boolean;
  calibrate?: number;
  calibrateOn?: string;
  overlap?: number;
  probabilities?: boolean;
  personal?: boolean;
  learningCurve?: boolean;
}

export function withExperimentOptions(command: Command): Command {
  return withTargetOptions(command)
    .requiredOption('--recipe <id>', 'an id from `stillwave recipes`, or a JSON file')
    .option('--variant <ids>', "the recipe's variants to use, such as hjorth,svm", listOf)
    .addOption(
      new Option(
        '--levels <n>',
        'the number of classes: 2 or 4, or 2 or 3 where the cohort decides the cut-offs',
      )
        .choices(['2', '3', '4'])
        .default('2'),
    )
    .option(
      '--classes <labels>',
      'with conditions, annotations or a category: the labels to tell apart, such as control-4,stress-4 (default: all, or those drawn in Review)',
      listOf,
    )
    .option('--sessions <ids>', 'the sessions to use, such as 1,2,5 (default: all)', (text) =>
      listOf(text).map(parseId),
    )
    .addOption(dataOption('the kind of session to use (default: the first that has two labelled people)'))
    .option(
      '--calibrate <sec>',
      'make features relative to the first seconds of each person’s rest, which are not scored',
      numberIn(1, MAX_CALIBRATION_SEC),
    )
    .option(
      '--calibrate-on <condition>',
      'the condition that is their rest (default: the baseline, or else rest)',
    )
    .option('--overlap <share>', 'how much of each epoch the next repeats', numberIn(0, 0.9))
    .option('--probabilities', 'calibrate the scores within the folds')
    .option('--personal', 'train on each person’s earlier sessions, and test on their later ones')
    .option('--learning-curve', 'test again with fewer people to learn from')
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
      const counts = labels === undefined ? [] : classCountsOf(targetOf({ scheme: labels }));
      const allowed = (counts.length > 0 ? counts : [2, 4]).map(String);
      if (labels !== undefined && !allowed.includes(levels))
        command.error(`error: with --labels ${labels}, choose --levels from ${allowed.join(', ')}.`);
    });
}

/** From a file, or by an id as results give it: `wavelet-knn+svm`. */
export function recipeNamed(given: string, variants: readonly string[] = []): Recipe {
  const { entry, variantIds } = recipeEntryOf(given);
  return withVariants(entry, [...variantIds, ...variants]);
}

function recipeEntryOf(given: string): { entry: RecipeEntry; variantIds: string[] } {
  if (/\.json$|[/\\]/i.test(given))
    return { entry: readJsonFile(given, MEGABYTE, parseRecipeFile), variantIds: [] };
  const [id, ...variantIds] = given.split('+');
  return { entry: entryById(id), variantIds };
}

export async function experimentOf(core: Core, options: ExperimentOptions): Promise<Experiment> {
  const { calibrate, calibrateOn, overlap, probabilities, personal, learningCurve } = options;
  const named = recipeNamed(options.recipe, options.variant);
  const seconds = calibrate ?? named.calibration?.seconds;
  if (calibrateOn !== undefined && seconds === undefined)
    throw new UserError('--calibrate-on needs --calibrate.');
  const recipe: Recipe = {
    ...named,
    ...(seconds && {
      calibration: { ...named.calibration, seconds, ...(calibrateOn && { condition: calibrateOn }) },
    }),
    ...(overlap !== undefined && { overlap }),
    ...(probabilities && { calibratesScores: true }),
  };
  const plan = {
    ...options,
    ...(personal && { split: 'trial', withinPerson: true, laterSessions: true }),
    ...(learningCurve && { withCurve: true }),
  };
  const study = await studyIn(core);
  const sessions = options.sessions
    ? await Promise.all([...new Set(options.sessions)].map((id) => findSession(core, id)))
    : study.sessions;
  const dataSet = selectDataSet(
    sessions,
    {
      ...labellingOf(study, options),
      levels: Number(options.levels),
      classes: options.classes,
      ...withBands(study.bands),
      dataKind: options.data,
      ...selectionFor(recipe),
      includeCutShort: options.includeCutShort === true,
    },
    study,
  );
  return { recipe, dataSet, plan: validate(testPlanSchema.strip(), plan) };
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
    unchecked: isUnchecked(evaluation),
    needsWholeRecording: evaluation.relativeTo === 'mean',
    simulated: evaluation.selection.dataKind === 'simulated',
  };
}

function curveText(evaluation: Evaluation): string | undefined {
  const scoreText = isRegression(evaluation) ? errorText : percent;
  return (
    evaluation.learningCurve &&
    `By the number of people learned from: ${evaluation.learningCurve.map(({ people, score }) => `${people}: ${scoreText(score)}`).join(', ')}.`
  );
}

function regressionText(evaluation: Regression): Words {
  const { recipe, selection, regressor, byTrial, participants } = evaluation;
  const { headline, detail } = verdictOf(evaluation);
  const rows = Object.entries({ epoch: evaluation, trial: byTrial }).map(
    ([name, { mae, baselineMae, rmse, r2 }]) => [name, ...[mae, baselineMae, rmse, r2].map(errorText)],
  );
  return say`${recipe.id}, ${selection.scheme} by ${regressor}, ${evaluation.split} split: ${countOf(evaluation.epochCount, 'epoch')} of ${selection.dataKind} signal from ${countOf(participants.length, 'participant')}\n${joined([headline, detail, curveText(evaluation)])}\n\n${table(['by', 'MAE', 'MAE of the mean', 'RMSE', 'R²'], rows)}`;
}

export function evaluationText(evaluation: Evaluation): Words {
  if (isRegression(evaluation)) return regressionText(evaluation);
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
          cutoffsNote(selection, cohortCutoffsIn(selection)),
          RELATIVE_NOTES[evaluation.relativeTo],
          curveText(evaluation),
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
