import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { range, sum } from '../../numbers.ts';
import { quantileOf } from '../../signal/statistics.ts';
import { anova, byClass } from './anova.ts';
import type { Choice, StepInput } from './step.ts';

export const channelsStepSchema = z.strictObject({
  id: z.literal('channels'),
  /** A channel's power is the sum of its columns whose names start with this. */
  on: z.string().min(1).max(200).default('band-power.'),
  alpha: z.number().positive().max(1).default(0.05),
  /** Whether those columns serve only the test. */
  drop: z.boolean().default(false),
});

const BOX_SHARES = [0.05, 0.25, 0.5, 0.75, 0.95];

/** Keeps the channels whose power differs between classes. A row with undefined power is left out of that test. */
export function selectChannels(
  { on, alpha, drop }: z.output<typeof channelsStepSchema>,
  { training: { rows, labels, classCount }, columns }: StepInput,
): Choice {
  const all = range(columns.length);
  const powerColumns = all.filter(
    (at) => columns[at].name.startsWith(on) && columns[at].channels.length === 1,
  );
  if (powerColumns.length === 0) {
    throw new UserError(
      say`Channel selection tests the single-channel columns whose names start with "${on}", and there are none. Add that feature or change "on".`,
    );
  }
  const tests = [...Map.groupBy(powerColumns, (at) => columns[at].channels[0])].map(([name, own]) => {
    const powers = rows.map((row) => sum(own.map((at) => row[at])));
    const samples = byClass(powers, labels, classCount);
    return { name, pValue: anova(samples)?.pValue ?? null, boxes: samples.map(boxOf) };
  });

  const offered = all.filter((at) => !(drop && columns[at].name.startsWith(on)));
  const chosen = new Set<string>();
  let kept: number[] = [];
  // Beyond those that pass, the next best are taken until a column is left: an asymmetry needs both its channels.
  for (const { name, pValue } of tests.toSorted((a, b) => (a.pValue ?? 2) - (b.pValue ?? 2))) {
    if (kept.length > 0 && (pValue === null || pValue > alpha)) break;
    chosen.add(name);
    kept = offered.filter((at) => columns[at].channels.every((channel) => chosen.has(channel)));
  }
  if (kept.length === 0) {
    throw new UserError(
      say`Channel selection drops the "${on}" columns, which leaves none to classify. Add another feature or turn "drop" off.`,
    );
  }
  const channels = tests.map((test) => ({ ...test, isChosen: chosen.has(test.name) }));
  const { unit } = columns[powerColumns[0]];
  return { kept, notes: [{ kind: 'channels', test: classCount > 2 ? 'anova' : 't-test', channels, unit }] };
}

function boxOf(sample: number[]): number[] | null {
  if (sample.length === 0) return null;
  const sorted = Float64Array.from(sample).sort();
  return BOX_SHARES.map((share) => quantileOf(sorted, share));
}
