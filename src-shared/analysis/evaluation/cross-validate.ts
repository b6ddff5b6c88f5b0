import { UserError } from '../../errors.ts';
import { testFolds, type Split } from '../../learning/splits.ts';
import { say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { seededRandom, type Random } from '../../random.ts';
import { meanOf } from '../../signal/statistics.ts';
import { inTimeOrder } from '../../study/session/session.ts';
import { runTasks, type Task } from '../context.ts';
import type { TestPlan } from './evaluation.ts';
import { TABLE_PACKING, type FeatureTable, type TableData } from './feature-table.ts';
import { choicesOf, type StageChoices } from './findings.ts';
import { fitStages, preselect, scoreEpochs, type Example, type Preselection } from './fit.ts';

/** The scores that one epoch got while it was held out. */
export interface HeldOut {
  row: number;
  /** From 1. */
  fold: number;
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
  /** Only its classes are looked at, so its scores need not be probabilities. */
  isRerun?: boolean;
}

/** Each fold has its own stream, so what one fold draws never depends on the rows of another. */
export function randomFor(seed: number, ...path: number[]): Random {
  return seededRandom(
    path.reduce((mixed, step) => Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) + step + 1, seed),
  );
}

/** Overlapping epochs are dealt out in blocks of this many epochs' length. */
const BLOCK_EPOCHS = 5;
const MAX_LEFT_OUT_COUNT = { quick: 10_000, slow: 1000 };

function blockOf({ recipe, epochs }: FeatureTable, row: number): string {
  if (!recipe.overlap) return String(row);
  const { run, endSec } = epochs[row].place!;
  return `${run} ${Math.floor(endSec / recipe.epochSec / BLOCK_EPOCHS)}`;
}

/** Inner folds are grouped as the outer ones are. */
export function examplesOf(table: FeatureTable, split: Split): Example[] {
  const groups = new Map<string, number>();
  return table.origins.map(({ participant, trialKey, label }, row) => {
    const key = split === 'epoch' ? blockOf(table, row) : { participant, trial: trialKey }[split];
    if (!groups.has(key)) groups.set(key, groups.size);
    return { ...table.epochs[row], label, group: groups.get(key)! };
  });
}

/** `training` is worked out when it is needed, as there can be a fold for each epoch. */
interface Fold {
  test: number[];
  training(): number[];
}

/** Each of a person's sessions but the first, with all that came before it. */
function laterFolds({ sessions, relativeTo }: FeatureTable): Fold[] {
  if (relativeTo === 'mean')
    throw new UserError(
      say`A person’s mean includes their later sessions. Use a recipe that is relative to a baseline, or to nothing.`,
    );
  const folds = [...Map.groupBy(sessions.keys(), (row) => sessions[row].participant).values()].flatMap(
    (own) => {
      const visits = [...Map.groupBy(own, (row) => sessions[row])]
        .sort(([a], [b]) => inTimeOrder(a, b))
        .map(([, rows]) => rows);
      return visits.slice(1).map((test, at) => ({ test, training: () => visits.slice(0, at + 1).flat() }));
    },
  );
  if (folds.length === 0)
    throw new UserError(say`A personal model needs people with at least two labelled sessions.`);
  return folds;
}

function checkAffordable(
  { recipe, epochs, source }: FeatureTable,
  { split, selectOnAllRows }: TestPlan,
): void {
  if (split !== 'epoch') throw new UserError(say`Leaving out one epoch at a time needs the epoch split.`);
  const isQuick =
    recipe.classifier.id === 'knn' &&
    Object.keys(recipe.grid).length === 0 &&
    (selectOnAllRows || (recipe.selection.length === 0 && !source.learnsFromData));
  if (epochs.length > MAX_LEFT_OUT_COUNT[isQuick ? 'quick' : 'slow'])
    throw new UserError(
      say`Leaving out one epoch at a time takes up to ${MAX_LEFT_OUT_COUNT.slow} epochs, or ${MAX_LEFT_OUT_COUNT.quick} with nearest neighbours and no search in the folds. There are ${epochs.length}.`,
    );
}

function foldsOf(table: FeatureTable, plan: TestPlan, random: Random): Fold[] {
  const { origins, epochs, recipe } = table;
  const { split, folds, withinPerson, leaveOneOut } = plan;
  if (withinPerson && split !== 'trial')
    throw new UserError(say`Testing within each person needs the trial split.`);
  if (withinPerson && plan.laterSessions) return laterFolds(table);
  if (leaveOneOut) checkAffordable(table, plan);
  const all = range(origins.length);
  const pools = withinPerson
    ? [...Map.groupBy(all, (row) => origins[row].participant).values()].filter((own) =>
        own.some((row) => origins[row].trialKey !== origins[own[0]].trialKey),
      )
    : [all];
  if (pools.length === 0)
    throw new UserError(say`Testing within each person needs people with at least two labelled trials.`);
  const isOverlapping = split === 'epoch' && Boolean(recipe.overlap);
  return pools.flatMap((pool) => {
    const own = pool.map((row) =>
      isOverlapping ? { ...origins[row], trialKey: blockOf(table, row) } : origins[row],
    );
    return (
      leaveOneOut ? pool.map((_, at) => [at]) : testFolds(own, isOverlapping ? 'trial' : split, random, folds)
    ).map((fold) => {
      const test = fold.map((at) => pool[at]).sort((a, b) => (recipe.smoothSec ? a - b : 0));
      const training = (): number[] => {
        const barred = new Set(test);
        // No sample may be on both sides.
        for (const row of isOverlapping ? test : [])
          for (const step of [-1, 1])
            for (
              let near = row + step;
              epochs[near]?.place!.run === epochs[row].place!.run &&
              Math.abs(epochs[near].epoch.startSample - epochs[row].epoch.startSample) <
                epochs[row].epoch.sampleCount;
              near += step
            )
              barred.add(near);
        return pool.filter((row) => !barred.has(row));
      };
      return { test, training };
    });
  });
}

export async function foldsFor(
  table: FeatureTable,
  plan: TestPlan,
  classCount: number,
  round: number,
): Promise<(() => FoldInput)[]> {
  const examples = examplesOf(table, plan.split);
  const folds = foldsOf(table, plan, round === 0 ? seededRandom(plan.seed) : randomFor(plan.seed, round));
  const preselected = plan.selectOnAllRows
    ? await preselect(table.source, table.recipe, examples, classCount, randomFor(plan.seed, round, -2))
    : undefined;
  return folds.map((fold, index) => () => {
    const training = fold.training();
    return {
      test: fold.test,
      training,
      labels: training.map((row) => examples[row].label),
      groups: training.map((row) => examples[row].group),
      classCount,
      seedPath: [plan.seed, round, index],
      preselected,
      ...(round >= plan.repeats && { isRerun: true }),
    };
  });
}

export function fitFold(data: TableData, fold: FoldInput): ReturnType<typeof fitStages> {
  return fitStages(
    data.source,
    fold.isRerun ? { ...data.recipe, calibratesScores: false } : data.recipe,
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
        heldOut: scored.flatMap((scores, at) =>
          scores ? { row: fold.test[at], fold: fold.seedPath[2] + 1, scores, ...more } : [],
        ),
        choices: traces.map((trace) => trace && choicesOf(trace)),
      };
    },
  };

const FOLDS_AT_ONCE = 256;

/** Scores each epoch once, by a pipeline that was fitted without its fold. Epochs that repair rejects get none. */
export async function crossValidate(
  table: FeatureTable,
  plan: TestPlan,
  classCount: number,
  round: number,
  onProgress: (done: number, total: number) => void = () => undefined,
): Promise<{ heldOut: HeldOut[]; choicesByFold: (StageChoices | null)[][] }> {
  const folds = await foldsFor(table, plan, classCount, round);
  const tested: Awaited<ReturnType<typeof TEST_FOLD.run>>[] = [];
  while (tested.length < folds.length) {
    const first = tested.length;
    const inputs = folds.slice(first, first + FOLDS_AT_ONCE).map((make) => make());
    tested.push(
      ...(await runTasks(table.context, TEST_FOLD, table.data, inputs, (done) =>
        onProgress(first + done, folds.length),
      )),
    );
  }
  const heldOut = tested.flatMap((fold) => fold.heldOut).sort((a, b) => a.row - b.row);
  if (heldOut.length === 0) throw new UserError(say`Repair rejected every epoch.`);
  return { heldOut, choicesByFold: tested.map(({ choices }) => choices) };
}
