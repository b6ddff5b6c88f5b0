import { z } from 'zod';
import { rule } from '../../messages/schema.ts';
import { seededRandom, shuffled } from '../../random.ts';
import { ARITHMETIC_LEVELS, type ArithmeticTask, type Protocol } from './protocol-schema.ts';

export const blockOptionsSchema = z.strictObject({
  order: z.enum(['control-first', 'stress-first', 'by-level', 'random']),
  blockSec: z
    .number(rule`Enter a number of seconds.`)
    .min(5, rule`A block lasts 5 to 900 s.`)
    .max(900, rule`A block lasts 5 to 900 s.`),
  levels: z
    .array(z.literal(ARITHMETIC_LEVELS))
    .min(1, rule`Choose at least one level.`)
    .max(4),
});
export type BlockOptions = z.infer<typeof blockOptionsSchema>;

type Entry = Protocol['steps'][number];
type Block = Extract<Entry, { kind: 'timed' }> & { arithmetic: Extract<ArithmeticTask, { level: number }> };

function isBlock(entry: Entry): entry is Block {
  return entry.kind === 'timed' && entry.arithmetic !== undefined && entry.arithmetic.mode !== 'practice';
}

/** The control and stress blocks as the settings want them. They lie together, control first, levels rising. */
export function arrangeBlocks(
  steps: readonly Entry[],
  { order, blockSec, levels }: BlockOptions,
  seed: number,
): Entry[] {
  const all = steps.filter(isBlock);
  const blocks = all
    .filter(({ arithmetic }) => levels.includes(arithmetic.level))
    .map((block) => ({ ...block, durationSec: blockSec }));
  const isControl = ({ arithmetic }: Block): number => Number(arithmetic.mode === 'control');
  const arranged = {
    'control-first': blocks,
    'stress-first': blocks.toSorted((a, b) => isControl(a) - isControl(b)),
    'by-level': blocks.toSorted((a, b) => a.arithmetic.level - b.arithmetic.level),
    random: shuffled(blocks, seededRandom(seed)),
  }[order];
  return steps.toSpliced(steps.findIndex(isBlock), all.length, ...arranged);
}
