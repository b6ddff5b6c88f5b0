import { UserError } from '../../errors.ts';
import { testFolds, type RowOrigin, type Split } from '../../learning/splits.ts';
import { say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { seededRandom, type Random } from '../../random.ts';
import { meanOf } from '../../signal/statistics.ts';
import { runTasks, type Task } from '../context.ts';
import type { TestPlan } from './evaluation.ts';
import { TABLE_PACKING, type FeatureTable, type TableData } from './feature-table.ts';
import { choicesOf, type StageChoices } from './findings.ts';
import { fitStages, preselect, scoreEpochs, type Example, type Preselection } from './fit.ts';

/** The scores that one epoch got while it was held out. */
export interface HeldOut {
  row: number;
  scores: number[];
  /** For a number: the mean of its fold's training rows. */
  baseline?: number;
}

export interface FoldInput {
  test: number[];
  training: number[];
  /** Of the training rows, so that a worker is never told a held-out label. */
  labels: number[];
  groups: number[];
  classCount: number;
  seedPath: [seed: number, round: number, fold: number];
  preselected?: (Preselection | null)[];
}

/** Each fold has its own stream, so what one fold draws never depends on the rows of another. */
export function randomFor(seed: number, ...path: number[]): Random {
  return seededRandom(
    path.reduce((mixed, step) => Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) + step + 1, seed),
  );
}

/** Inner folds are grouped as the outer ones are. */
export function examplesOf({ epochs, origins }: FeatureTable, split: Split): Example[] {
  const groups = new Map<string | number, number>();
  return origins.map(({ participant, trialKey, label }, row) => {
    const key = { participant, trial: trialKey, epoch: row }[split];
    if (!groups.has(key)) groups.set(key, groups.size);
    return { ...epochs[row], label, group: groups.get(key)! };
  });
}

function foldsOf(
  origins: readonly RowOrigin[],
  { split, folds, withinPerson }: TestPlan,
  random: Random,
): { test: number[]; training: number[] }[] {
  if (withinPerson && split !== 'trial')
    throw new UserError(say`Testing within each person needs the trial split.`);
  const all = range(origins.length);
  const pools = withinPerson
    ? [...Map.groupBy(all, (row) => origins[row].participant).values()].filter((own) =>
        own.some((row) => origins[row].trialKey !== origins[own[0]].trialKey),
      )
    : [all];
  if (pools.length === 0)
    throw new UserError(say`Testing within each person needs people with at least two labelled trials.`);
  return pools.flatMap((pool) =>
    testFolds(
      pool.map((row) => origins[row]),
      split,
      random,
      folds,
    ).map((fold) => {
      const heldOut = new Set(fold);
      return { test: fold.map((at) => pool[at]), training: pool.filter((_, at) => !heldOut.has(at)) };
    }),
  );
}

export async function foldsFor(
  table: FeatureTable,
  plan: TestPlan,
  classCount: number,
  round: number,
): Promise<FoldInput[]> {
  const examples = examplesOf(table, plan.split);
  const folds = foldsOf(
    table.origins,
    plan,
    round === 0 ? seededRandom(plan.seed) : randomFor(plan.seed, round),
  );
  const preselected = plan.selectOnAllRows
    ? await preselect(table.source, table.recipe, examples, classCount, randomFor(plan.seed, round, -2))
    : undefined;
  return folds.map(({ test, training }, index) => ({
    test,
    training,
    labels: training.map((row) => examples[row].label),
    groups: training.map((row) => examples[row].group),
    classCount,
    seedPath: [plan.seed, round, index],
    preselected,
  }));
}

export function fitFold(data: TableData, fold: FoldInput): ReturnType<typeof fitStages> {
  return fitStages(
    data.source,
    data.recipe,
    fold.training.map((row, at) => ({ ...data.epochs[row], label: fold.labels[at], group: fold.groups[at] })),
    fold.classCount,
    randomFor(...fold.seedPath),
    fold.preselected,
  );
}

/** `choices` are by stage. */
export const TEST_FOLD: Task<TableData, FoldInput, { heldOut: HeldOut[]; choices: (StageChoices | null)[] }> =
  {
    name: 'test-fold',
    ...TABLE_PACKING,
    async run(data, fold) {
      const { stages, traces } = await fitFold(data, fold);
      const scored = await scoreEpochs(
        data.source,
        stages,
        fold.test.map((row) => data.epochs[row]),
      );
      const more = fold.classCount === 0 && { baseline: meanOf(fold.labels) };
      return {
        heldOut: scored.flatMap((scores, at) => (scores ? { row: fold.test[at], scores, ...more } : [])),
        choices: traces.map((trace) => trace && choicesOf(trace)),
      };
    },
  };

/** Scores each epoch once, by a pipeline that was fitted without its fold. Epochs that repair rejects get none. */
export async function crossValidate(
  table: FeatureTable,
  plan: TestPlan,
  classCount: number,
  round: number,
  onProgress: (done: number, total: number) => void = () => undefined,
): Promise<{ heldOut: HeldOut[]; choicesByFold: (StageChoices | null)[][] }> {
  const folds = await foldsFor(table, plan, classCount, round);
  const tested = await runTasks(table.context, TEST_FOLD, table.data, folds, (done) =>
    onProgress(done, folds.length),
  );
  const heldOut = tested.flatMap((fold) => fold.heldOut).sort((a, b) => a.row - b.row);
  if (heldOut.length === 0) throw new UserError(say`Repair rejected every epoch.`);
  return { heldOut, choicesByFold: tested.map(({ choices }) => choices) };
}
