import { UserError } from '../errors.ts';
import { range } from '../numbers.ts';
import { type Random, shuffled } from '../random.ts';

export const SPLITS = ['participant', 'trial', 'epoch'] as const;
export type Split = (typeof SPLITS)[number];

export interface RowOrigin {
  participant: string;
  /** Names one situation of one session. */
  trialKey: string;
  label: number;
}

const FOLD_COUNT = 5;

/** The rows that each fold holds out. Every row is held out exactly once. */
export function testFolds(origins: readonly RowOrigin[], split: Split, random: Random): number[][] {
  const keyOf = {
    participant: (row: number) => origins[row].participant,
    trial: (row: number) => origins[row].trialKey,
    epoch: (row: number) => String(row),
  }[split];
  const groups = [...Map.groupBy(range(origins.length), keyOf).values()];
  if (groups.length < 2) {
    throw new UserError(
      `The ${split} split needs labelled signal from at least two ${split}s, and there is only one.`,
    );
  }
  if (split === 'participant') return groups;

  // Dealing the shuffled groups out class by class gives each fold the same balance.
  const dealt = shuffled(groups, random).sort((a, b) => origins[a[0]].label - origins[b[0]].label);
  const foldCount = Math.min(FOLD_COUNT, groups.length);
  return range(foldCount).map((fold) => dealt.filter((_, index) => index % foldCount === fold).flat());
}
