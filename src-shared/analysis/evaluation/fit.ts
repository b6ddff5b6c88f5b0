// The only place where anything is learned. It is handed training examples alone, so no held-out one can shape it.
import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { sourceOfColumn } from '../../features/body.ts';
import type { Column } from '../../features/feature.ts';
import {
  estimatorSchema,
  fitEstimator,
  scorerOf,
  selectColumns,
  type Learner,
} from '../../learning/estimator.ts';
import { fitParts, fusedScorer, partSchema } from '../../learning/fusion.ts';
import { innerTestRows } from '../../learning/selection/inner-folds.ts';
import type { SelectionNote } from '../../learning/selection/notes.ts';
import { fitWeight, tempered } from '../../learning/temperature.ts';
import { say, type Words } from '../../messages/message.ts';
import { argMax, sum } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import { meanOf } from '../../signal/statistics.ts';
import { fittedExtractionSchema, type FittedExtraction } from '../extraction/extraction.ts';
import type { PersonEpoch, RowSource } from '../extraction/row-source.ts';
import type { Recipe } from './recipe.ts';

export interface Example extends PersonEpoch {
  label: number;
  /** Examples with the same number stay together in inner folds. */
  group: number;
}

const stageSchema = z.strictObject({
  extraction: fittedExtractionSchema,
  estimator: estimatorSchema,
  /** Where sources are fused: the weight of that estimator, and the others. */
  fusion: z.strictObject({ weight: z.number().positive(), others: z.array(partSchema) }).optional(),
  /** The first stage has these for the whole model. */
  smoothSec: z.number().min(0).optional(),
  scoreWeight: z.number().positive().optional(),
});
type Stage = z.infer<typeof stageSchema>;

/** One model; or lower against upper half, then one for each half. A half without training rows has none. */
export const stagesSchema = z.union([
  z.tuple([stageSchema]),
  z.tuple([stageSchema, stageSchema.nullable(), stageSchema.nullable()]),
]);
export type Stages = z.infer<typeof stagesSchema>;

/** What fitting one stage found, for the report. */
export interface StageTrace extends Stage {
  columns: Column[];
  notes: SelectionNote[];
}

/** For the flagged option that chooses features before splitting. */
export interface Preselection {
  extraction: FittedExtraction;
  choice: ReturnType<typeof selectColumns>;
}

interface Task {
  examples: Example[];
  classCount: number;
  learner: Learner;
}

export function stageTitles(stageCount: number, classes: readonly string[]): Words[] {
  if (stageCount === 1) return [say`The model`];
  return [
    say`Lower against upper half`,
    say`${classes[0]} against ${classes[1]}`,
    say`${classes[2]} against ${classes[3]}`,
  ];
}

function tasksOf(recipe: Recipe, examples: readonly Example[], classCount: number): Task[] {
  const { twoStage } = recipe;
  if (!twoStage || classCount !== 4) return [{ examples: [...examples], classCount, learner: recipe }];
  const half = (upper: number, classifier = recipe.classifier): Task => ({
    examples: examples.flatMap((example) =>
      example.label >> 1 === upper ? { ...example, label: example.label & 1 } : [],
    ),
    classCount: 2,
    learner: { ...recipe, classifier, grid: classifier === recipe.classifier ? recipe.grid : {} },
  });
  const halves = {
    examples: examples.map((example) => ({ ...example, label: example.label >> 1 })),
    classCount: 2,
    learner: recipe,
  };
  return [halves, half(0, twoStage.lower), half(1, twoStage.upper)];
}

async function trainingSetOf(
  source: RowSource,
  { examples, classCount }: Task,
  extraction: FittedExtraction,
): Promise<Parameters<typeof fitEstimator>[0]> {
  const values = await source.rows(examples, extraction);
  const kept = examples.filter((_, index) => values[index]);
  return {
    rows: values.filter((row) => row !== null),
    labels: kept.map(({ label }) => label),
    groups: kept.map(({ group }) => group),
    classCount,
  };
}

/** Repair is fitted once, on all examples. Microstate maps are each stage's own. */
async function eachStage<T>(
  source: RowSource,
  tasks: Task[],
  random: Random,
  given: readonly (Preselection | null)[] | undefined,
  work: (training: Parameters<typeof fitEstimator>[0], extraction: FittedExtraction, index: number) => T,
): Promise<(T | null)[]> {
  const first = given?.[0]?.extraction ?? source.fit(tasks[0].examples, random);
  const results: (T | null)[] = [];
  for (const [index, task] of tasks.entries()) {
    const hasRows = (await source.rows(task.examples, { ...first, microstates: null })).some(Boolean);
    if (!hasRows && index === 0) throw new UserError(say`Repair rejected every training epoch.`);
    if (!hasRows) results.push(null);
    else {
      const extraction =
        given?.[index]?.extraction ?? (index === 0 ? first : source.fit(task.examples, random, first.repair));
      results.push(work(await trainingSetOf(source, task, extraction), extraction, index));
    }
  }
  return results;
}

export function preselect(
  source: RowSource,
  recipe: Recipe,
  all: readonly Example[],
  classCount: number,
  random: Random,
): Promise<(Preselection | null)[]> {
  const tasks = tasksOf(recipe, all, classCount);
  return eachStage(source, tasks, random, undefined, (training, extraction, index) => ({
    extraction,
    choice: selectColumns(training, source.columns(extraction), tasks[index].learner, random),
  }));
}

export async function fitStages(
  source: RowSource,
  recipe: Recipe,
  training: readonly Example[],
  classCount: number,
  random: Random,
  preselected?: readonly (Preselection | null)[],
): Promise<{ stages: Stages; traces: (StageTrace | null)[] }> {
  const tasks = tasksOf(recipe, training, classCount);
  const traces = await eachStage(
    source,
    tasks,
    random,
    preselected,
    (rows, extraction, index): StageTrace => {
      const columns = source.columns(extraction);
      if (recipe.fuses) {
        const sources = [...Map.groupBy(columns.keys(), (at) => sourceOfColumn(columns[at])).values()];
        const {
          parts: [{ estimator, weight }, ...others],
          notes,
        } = fitParts(rows, columns, sources, tasks[index].learner, random);
        return { extraction, columns, notes, estimator, fusion: { weight, others } };
      }
      return {
        extraction,
        columns,
        ...fitEstimator(rows, columns, tasks[index].learner, random, preselected?.[index]?.choice),
      };
    },
  );
  const stages = traces.map(
    (trace) =>
      trace && {
        extraction: trace.extraction,
        estimator: trace.estimator,
        ...(trace.fusion && { fusion: trace.fusion }),
      },
  ) as Stages;
  if (recipe.smoothSec) stages[0].smoothSec = recipe.smoothSec;
  if (recipe.calibratesScores && classCount > 0)
    stages[0].scoreWeight = await scoreWeightOf(source, recipe, training, classCount, random);
  return { traces, stages };
}

/** From the scores that the whole pipeline gives to inner folds. */
async function scoreWeightOf(
  source: RowSource,
  recipe: Recipe,
  training: readonly Example[],
  classCount: number,
  random: Random,
): Promise<number> {
  const set = {
    rows: [],
    labels: training.map(({ label }) => label),
    groups: training.map(({ group }) => group),
    classCount,
  };
  const heldOut: { scores: number[]; label: number }[] = [];
  for (const test of innerTestRows(set, recipe.innerFolds, random)) {
    const isHeldOut = new Set(test);
    const { stages } = await fitStages(
      source,
      { ...recipe, calibratesScores: false },
      training.filter((_, at) => !isHeldOut.has(at)),
      classCount,
      random,
    );
    const scored = await scoreEpochs(
      source,
      stages,
      test.map((at) => training[at]),
    );
    scored.forEach((scores, at) => scores && heldOut.push({ scores, label: training[test[at]].label }));
  }
  return fitWeight(
    heldOut.map(({ scores }) => scores),
    heldOut.map(({ label }) => label),
  );
}

/** The first stage chooses the half, so that half's winner must stay the highest of the four scores. */
function joinStages(halves: number[], within: number[][]): number[] {
  const scores = halves.flatMap((share, half) =>
    within[half].map((part) => (share * part) / Math.max(...within[half])),
  );
  const winner = 2 * argMax(halves) + argMax(within[argMax(halves)]);
  // The two stages' winner must have the highest score, even where rounding makes a tie.
  scores[winner] = Math.max(...scores) * (1 + 1e-12);
  return scores.map((score) => score / sum(scores));
}

/** Smoothed over earlier epochs alone, and then made probabilities. `places` are in time order. */
export function finishedScores(
  [{ smoothSec = 0, scoreWeight }]: Stages,
  raw: readonly (number[] | null)[],
  places: readonly PersonEpoch['place'][],
): (number[] | null)[] {
  return raw.map((own, at) => {
    if (!own) return null;
    const [recent, now] = [[own], places[at]];
    for (
      let back = at - 1;
      now && places[back]?.run === now.run && now.endSec - places[back]!.endSec < smoothSec;
      back--
    )
      if (raw[back]) recent.push(raw[back]!);
    const mean =
      recent.length === 1 ? own : own.map((_, label) => meanOf(recent.map((scores) => scores[label])));
    return scoreWeight ? tempered(mean, scoreWeight) : mean;
  });
}

/** Scores by class for each epoch; null for one that repair rejects, or that has no signal. */
export async function scoreEpochs(
  source: RowSource,
  stages: Stages,
  epochs: readonly PersonEpoch[],
): Promise<(number[] | null)[]> {
  return finishedScores(
    stages,
    await rawScores(source, stages, epochs),
    epochs.map(({ place }) => place),
  );
}

export async function rawScores(
  source: RowSource,
  stages: Stages,
  epochs: readonly PersonEpoch[],
): Promise<(number[] | null)[]> {
  const byStage: (number[] | null)[][] = [];
  for (const stage of stages) {
    const score =
      stage &&
      (stage.fusion
        ? fusedScorer([{ estimator: stage.estimator, weight: stage.fusion.weight }, ...stage.fusion.others])
        : scorerOf(stage.estimator));
    byStage.push(
      score
        ? (await source.rows(epochs, stage.extraction)).map((row) => row && score(row))
        : epochs.map(() => [0.5, 0.5]),
    );
  }
  const [first, ...halves] = byStage;
  return halves.length === 0
    ? first
    : first.map(
        (scores, index) =>
          scores &&
          joinStages(
            scores,
            halves.map((half) => half[index] ?? [0.5, 0.5]),
          ),
      );
}
