import { balancedAccuracyInterval, confusionOf, metricsOf } from '../../learning/metrics.ts';
import { CLASSIFIERS } from '../../learning/registry.ts';
import { rocCurves, scoresOf, type Scores } from '../../learning/scores.ts';
import type { RowOrigin } from '../../learning/splits.ts';
import { reliabilityOf } from '../../learning/temperature.ts';
import { say } from '../../messages/message.ts';
import { argMax, range, sum } from '../../numbers.ts';
import { meanOf, varianceOf } from '../../signal/statistics.ts';
import type { JobContext } from '../context.ts';
import { undefinedWarnings } from '../extraction/omissions.ts';
import { randomFor, type HeldOut } from './cross-validate.ts';
import type { Classification } from './evaluation.ts';
import type { FeatureTable } from './feature-table.ts';
import { hasOneLabelEach, permutationTest } from './permutation.ts';
import { embeddingOf, identityOf } from './portrait.ts';
import { LEAST_PARTICIPANTS_FOR_INTERVAL, recordOf, testRounds, type Experiment } from './rounds.ts';

/** One vote per trial or person and repeat, from the mean of its epochs' scores. */
function averagedScores(
  rounds: HeldOut[][],
  origins: RowOrigin[],
  key: 'trialKey' | 'participant',
  classCount: number,
): Scores {
  const groups = rounds.flatMap((round) => [...Map.groupBy(round, ({ row }) => origins[row][key]).values()]);
  const means = groups.map((own) =>
    range(classCount).map((label) => meanOf(own.map(({ scores }) => scores[label]))),
  );
  return scoresOf(
    groups.map(([{ row }]) => origins[row].label),
    means,
    classCount,
  );
}

/** Cross-validates, and says how far the result can be believed. */
export async function evaluate(
  { dataSet, plan }: Omit<Experiment, 'recipe'>,
  table: FeatureTable,
  report: JobContext['report'],
): Promise<Classification> {
  const { selection } = dataSet;
  const { origins, recipe, source } = table;
  const classCount = selection.levels;
  const tested = await testRounds({ dataSet, plan }, table, report);
  const { rounds, tallies, firstExtraction } = tested;
  const significance = await permutationTest(
    table,
    plan,
    selection,
    plan.permutations > 0 ? rounds[0] : rounds.flat(),
    report,
  );

  table.context.endPool?.();
  report({ stage: say`Summing up`, done: 0, total: 1 });
  const confusionIn = (some: readonly HeldOut[]): number[][] =>
    confusionOf(
      some.map(({ row }) => origins[row].label),
      some.map(({ scores }) => argMax(scores)),
      classCount,
    );
  const all = rounds.flat();
  const [labels, scores] = [all.map(({ row }) => origins[row].label), all.map((one) => one.scores)];
  const people = [...Map.groupBy(all, ({ row }) => origins[row].participant)].map(([participant, own]) => ({
    participant,
    confusion: confusionIn(own),
  }));
  const participants = people.map(({ participant }) => participant);
  const spreadOf = (name: 'accuracy' | 'balancedAccuracy'): { mean: number; sd: number } => {
    const values = rounds.map((round) => metricsOf(confusionIn(round))[name]);
    return { mean: meanOf(values), sd: Math.sqrt(varianceOf(values, 1)) };
  };

  const rows = await source.rows(table.epochs, firstExtraction);
  const isShown = (_: unknown, row: number): boolean =>
    rows[row] !== null && participants.includes(origins[row].participant);
  const portrayed = {
    rows: rows.filter(isShown) as Float64Array[],
    columns: source.columns(firstExtraction),
    origins: origins.filter(isShown),
    participants,
  };
  const { count, ...byEpoch } = scoresOf(labels, scores, classCount);
  const record = await recordOf({ dataSet, plan }, table, tested);
  // A person's trials then sum to nothing, so each gives the others away, and nobody can be named.
  const isCentred = table.relativeTo === 'mean';
  const confusions = people.map(({ confusion }) => confusion);
  return {
    ...byEpoch,
    ...record,
    ...significance,
    byTrial: isCentred ? null : averagedScores(rounds, origins, 'trialKey', classCount),
    byParticipant:
      hasOneLabelEach(origins) && !isCentred
        ? averagedScores(rounds, origins, 'participant', classCount)
        : null,
    spread:
      plan.repeats > 1
        ? { accuracy: spreadOf('accuracy'), balancedAccuracy: spreadOf('balancedAccuracy') }
        : null,
    interval:
      people.length >= LEAST_PARTICIPANTS_FOR_INTERVAL
        ? balancedAccuracyInterval(confusions, randomFor(plan.seed, -4))
        : null,
    roc: rocCurves(labels, scores, classCount),
    givesProbabilities:
      recipe.calibratesScores === true ||
      (tallies.length === 1 && CLASSIFIERS[recipe.classifier.id].givesProbabilities(recipe.classifier)),
    reliability: reliabilityOf(scores, labels),
    // Calibration takes out the very level that would name a person.
    identity: isCentred || recipe.calibration ? null : identityOf(portrayed, randomFor(plan.seed, -5)),
    embedding: embeddingOf(portrayed, randomFor(plan.seed, -6)),
    participants: people.map(({ participant, confusion }) => ({
      participant,
      epochCount: Math.round(sum(confusion.flat()) / plan.repeats),
      accuracy: metricsOf(confusion).accuracy,
    })),
    epochCount: Math.round(count / plan.repeats),
    warnings: [
      ...record.warnings,
      ...undefinedWarnings(
        recipe.fuses ? [] : portrayed.rows,
        portrayed.columns,
        say`Each takes the mean of the training fold.`,
      ),
    ],
  };
}
