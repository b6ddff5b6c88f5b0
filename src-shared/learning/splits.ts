import { UserError } from '../errors.ts';
import { say, term } from '../messages/message.ts';
import { range, sum } from '../numbers.ts';
import { shuffled, type Random } from '../random.ts';
import { dot } from '../signal/statistics.ts';

export const SPLITS = ['participant', 'trial', 'epoch'] as const;
export type Split = (typeof SPLITS)[number];

export interface RowOrigin {
  participant: string;
  /** Names one situation of one session. */
  trialKey: string;
  label: number;
}

const FOLD_COUNT = 5;

/** A smaller gain in balance is rounding, and following it might never end. */
const LEAST_GAIN = 1e-12;

/**
 * Spreads every class evenly over the folds, by making the sum of the folds' squared class shares small. Unlike
 * scikit-learn's StratifiedGroupKFold, it starts from a random order and then trades people, so that repeats differ.
 */
function balancedFolds(people: number[][], origins: readonly RowOrigin[], foldCount: number): number[][] {
  const classes = [...Map.groupBy(origins, ({ label }) => label)];
  const shares = people.map((rows) =>
    Float64Array.from(
      classes,
      ([label, all]) => rows.filter((row) => origins[row].label === label).length / all.length,
    ),
  );
  const nobody = new Float64Array(classes.length);
  const held = range(foldCount).map(() => nobody.slice());

  const foldOf = shares.map((share) => {
    const [fold] = range(foldCount).sort(
      (a, b) => dot(held[a], share) - dot(held[b], share) || sum(held[a]) - sum(held[b]),
    );
    share.forEach((value, label) => (held[fold][label] += value));
    return fold;
  });

  const tradeIfBetter = (from: number, to: number, given: Float64Array, taken: Float64Array): boolean => {
    if (from === to) return false;
    const moved = given.map((value, label) => value - taken[label]);
    if (dot(moved, held[from]) - dot(moved, held[to]) - dot(moved, moved) < LEAST_GAIN) return false;
    moved.forEach((value, label) => {
      held[from][label] -= value;
      held[to][label] += value;
    });
    return true;
  };
  for (let improved = true; improved;) {
    improved = false;
    for (let a = 0; a < people.length; a++) {
      for (let fold = 0; fold < foldCount; fold++) {
        if (!tradeIfBetter(foldOf[a], fold, shares[a], nobody)) continue;
        foldOf[a] = fold;
        improved = true;
      }
      for (let b = 0; b < a; b++) {
        if (!tradeIfBetter(foldOf[a], foldOf[b], shares[a], shares[b])) continue;
        [foldOf[a], foldOf[b]] = [foldOf[b], foldOf[a]];
        improved = true;
      }
    }
  }
  return range(foldCount).map((fold) => people.filter((_, person) => foldOf[person] === fold).flat());
}

/**
 * The rows that each fold holds out. Every row is held out exactly once, and no fold is empty.
 * Without a count, the participant split holds out one person at a time and the others make five folds.
 */
export function testFolds(
  origins: readonly RowOrigin[],
  split: Split,
  random: Random,
  foldCount: number | null = null,
): number[][] {
  const keyOf = {
    participant: (row: number) => origins[row].participant,
    trial: (row: number) => origins[row].trialKey,
    epoch: (row: number) => String(row),
  }[split];
  const groups = [...Map.groupBy(range(origins.length), keyOf).values()];
  if (groups.length < 2) {
    throw new UserError(
      say`The ${term(split)} split needs labelled signal from at least two ${term(split)}s, and there is only one.`,
    );
  }
  if (split === 'participant') {
    if (foldCount === null || foldCount >= groups.length) return groups;
    return balancedFolds(shuffled(groups, random), origins, foldCount);
  }

  // Dealing the shuffled groups out class by class gives each fold the same balance.
  const dealt = shuffled(groups, random).sort((a, b) => origins[a[0]].label - origins[b[0]].label);
  const count = Math.min(foldCount ?? FOLD_COUNT, groups.length);
  return range(count).map((fold) => dealt.filter((_, index) => index % count === fold).flat());
}

/**
 * A label per row, for a permutation test. Rows of one trial or person that share a label still do afterwards.
 * Someone whose sessions have different labels trades them as a set, in random order, with someone who has as many:
 * giving them a single label, or splitting a session, would make a study that could not have occurred.
 */
export function shuffledLabels(
  origins: readonly RowOrigin[],
  level: 'participant' | 'trial',
  random: Random,
): number[] {
  const key = level === 'participant' ? 'participant' : 'trialKey';
  const units = [...Map.groupBy(range(origins.length), (row) => origins[row][key]).values()].map((rows) => [
    ...Map.groupBy(rows, (row) => origins[row].label).values(),
  ]);
  const labels = new Array<number>(origins.length).fill(0);
  for (const alike of Map.groupBy(units, (blocks) => blocks.length).values()) {
    shuffled(alike, random).forEach((giver, unit) => {
      shuffled(giver, random).forEach(([given], block) => {
        for (const row of alike[unit][block]) labels[row] = origins[given].label;
      });
    });
  }
  return labels;
}
