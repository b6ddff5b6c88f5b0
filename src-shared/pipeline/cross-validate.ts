import { UserError } from '../errors.ts';
import { type RowOrigin, type Split, testFolds } from '../learning/splits.ts';
import { range } from '../numbers.ts';
import { type Random, seededRandom } from '../random.ts';
import type { TestPlan } from './evaluation.ts';
import type { FeatureTable } from './feature-table.ts';
import { type Example, fitStages, preselect, scoreEpochs, type StageTrace } from './fit.ts';

/** The scores that one epoch got while it was held out. */
export interface HeldOut {
  row: number;
  scores: number[];
}

export interface FoldListener {
  before(done: number, total: number): void;
  after?(traces: (StageTrace | null)[], fold: number[]): void;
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
    throw new UserError('Testing within each person needs the trial split.');
  const all = range(origins.length);
  const pools = withinPerson
    ? [...Map.groupBy(all, (row) => origins[row].participant).values()].filter((own) =>
        own.some((row) => origins[row].trialKey !== origins[own[0]].trialKey),
      )
    : [all];
  if (pools.length === 0)
    throw new UserError('Testing within each person needs people with at least two labelled trials.');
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

/** Scores each epoch once, by a pipeline that was fitted without its fold. Epochs that repair rejects get none. */
export async function crossValidate(
  table: FeatureTable,
  plan: TestPlan,
  classCount: number,
  round: number,
  listener: FoldListener,
): Promise<HeldOut[]> {
  const { source, recipe } = table;
  const examples = examplesOf(table, plan.split);
  const folds = foldsOf(
    table.origins,
    plan,
    round === 0 ? seededRandom(plan.seed) : randomFor(plan.seed, round),
  );
  listener.before(0, folds.length);
  const preselected = plan.selectOnAllRows
    ? await preselect(source, recipe, examples, classCount, randomFor(plan.seed, round, -2))
    : undefined;
  const heldOut: HeldOut[] = [];
  for (const [done, { test, training }] of folds.entries()) {
    listener.before(done, folds.length);
    const { stages, traces } = await fitStages(
      source,
      recipe,
      training.map((row) => examples[row]),
      classCount,
      randomFor(plan.seed, round, done),
      preselected,
    );
    listener.after?.(traces, test);
    (
      await scoreEpochs(
        source,
        stages,
        test.map((row) => table.epochs[row]),
      )
    ).forEach((scores, at) => scores && heldOut.push({ row: test[at], scores }));
  }
  if (heldOut.length === 0) throw new UserError('Repair rejected every epoch.');
  return heldOut.sort((a, b) => a.row - b.row);
}
