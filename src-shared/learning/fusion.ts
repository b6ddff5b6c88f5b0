// Late fusion: a model for each source of signal, joined as independent evidence. One without signal is left out.
import { z } from 'zod';
import { UserError } from '../errors.ts';
import type { Column } from '../features/feature.ts';
import { say } from '../messages/message.ts';
import { range, sum } from '../numbers.ts';
import type { Random } from '../random.ts';
import { meanOf } from '../signal/statistics.ts';
import { softmax, type TrainingSet } from './classifier.ts';
import { estimatorSchema, fitEstimator, scorerOf, type Learner } from './estimator.ts';
import { innerTestRows, withRows } from './selection/inner-folds.ts';
import type { SelectionNote } from './selection/notes.ts';
import { withColumns } from './selection/scaling.ts';
import { fitWeight, logitsOf } from './temperature.ts';

export const partSchema = z.strictObject({ estimator: estimatorSchema, weight: z.number().positive() });
export type FusedPart = z.infer<typeof partSchema>;

const hasSignal = (row: Float64Array, columns: readonly number[]): boolean =>
  columns.some((column) => !Number.isNaN(row[column]));

/** `sources` are the places of each one's columns. Its weight says how far its scores held on inner folds. */
export function fitParts(
  training: TrainingSet,
  columns: readonly Column[],
  sources: readonly number[][],
  learner: Learner,
  random: Random,
): { parts: FusedPart[]; notes: SelectionNote[] } {
  const fitted = sources.flatMap((places) => {
    const own = withColumns(
      withRows(
        training,
        range(training.rows.length).filter((row) => hasSignal(training.rows[row], places)),
      ),
      places,
    );
    if (new Set(own.labels).size < 2) return [];
    const fit = (set: TrainingSet): ReturnType<typeof fitEstimator> =>
      fitEstimator(
        set,
        places.map((at) => columns[at]),
        learner,
        random,
      );
    const folds = own.classCount === 0 ? [] : innerTestRows(own, learner.innerFolds, random);
    const scores = folds.flatMap((test) => {
      const isHeldOut = new Set(test);
      const score = scorerOf(
        fit(
          withRows(
            own,
            range(own.rows.length).filter((row) => !isHeldOut.has(row)),
          ),
        ).estimator,
      );
      return test.map((row) => score(own.rows[row]));
    });
    const { estimator, notes } = fit(own);
    const weight = fitWeight(
      scores,
      folds.flat().map((row) => own.labels[row]),
    );
    return {
      notes,
      part: { estimator: { ...estimator, kept: estimator.kept.map((at) => places[at]) }, weight },
    };
  });
  if (fitted.length === 0)
    throw new UserError(say`Neither the EEG nor the heart has signal of two classes to learn from.`);
  return { parts: fitted.map(({ part }) => part), notes: fitted.flatMap(({ notes }) => notes) };
}

/** Null for a row without any signal. Numbers are averaged. */
export function fusedScorer(parts: readonly FusedPart[]): (row: Float64Array) => number[] | null {
  const scorers = parts.map((part) => ({ ...part, score: scorerOf(part.estimator) }));
  return (row) => {
    const all = scorers
      .filter(({ estimator }) => hasSignal(row, estimator.kept))
      .map(({ score, weight }) => ({ scores: score(row), weight }));
    if (all.length === 0) return null;
    if (all[0].scores.length === 1) return [meanOf(all.map(({ scores }) => scores[0]))];
    return softmax(
      all[0].scores.map((_, label) => sum(all.map(({ scores, weight }) => weight * logitsOf(scores)[label]))),
    );
  };
}
