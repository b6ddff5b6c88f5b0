// Permuted blocks. A list is never stored: each place in it follows from the seed.
import { createHmac } from 'node:crypto';
import { range } from '../../src-shared/numbers.ts';
import { shuffled, type Random } from '../../src-shared/random.ts';
import type { StudyPlan } from '../../src-shared/study/plan/plan.ts';

function randomFrom(seed: string, list: string): Random {
  let count = 0;
  return () => createHmac('sha256', seed).update(`${list} ${count++}`).digest().readUIntBE(0, 6) / 2 ** 48;
}

/** `place` counts from 0. */
export function groupAt(
  { groups, allocation }: Pick<StudyPlan, 'groups' | 'allocation'>,
  seed: string,
  list: string,
  place: number,
): string {
  const { blockSizes } = allocation!;
  const random = randomFrom(seed, list);
  const unit = groups.flatMap(({ name, ratio }) => range(ratio).map(() => name));
  for (let left = place; ;) {
    const size = blockSizes[Math.floor(random() * blockSizes.length)];
    const block = shuffled(
      range(size).map((at) => unit[at % unit.length]),
      random,
    );
    if (left < size) return block[left];
    left -= size;
  }
}
