import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { argMax, range } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import type { TrainingSet } from '../classifier.ts';
import { classifierSchema, type ClassifierSettings } from '../registry.ts';
import { innerFoldsOf, innerScore } from './inner-folds.ts';
import type { SelectionNote } from './notes.ts';

const valueSchema = z.union([z.number(), z.string(), z.boolean(), z.null(), z.array(z.number())]);

/** The values to try for each setting of the classifier. */
export const gridSchema = z.record(z.string(), z.array(valueSchema).min(1));

interface Candidate {
  /** Such as `cost = 10, kernel = rbf`. */
  name: string;
  settings: ClassifierSettings;
}

const MOST_CANDIDATES = 500;

/** Every combination, with the last setting changing fastest; none for an empty grid. */
export function gridCandidates(base: ClassifierSettings, grid: z.output<typeof gridSchema>): Candidate[] {
  const axes = Object.entries(grid);
  if (axes.length === 0) return [];
  if ('id' in grid)
    throw new UserError(say`The grid cannot change which classifier is used. Remove "id" from it.`);
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_CANDIDATES) {
    throw new UserError(
      say`The grid has ${count} combinations. List fewer values, for at most ${MOST_CANDIDATES}.`,
    );
  }
  let combinations: [string, z.output<typeof valueSchema>][][] = [[]];
  for (const [key, values] of axes)
    combinations = combinations.flatMap((start) =>
      values.map((value): typeof start => [...start, [key, value]]),
    );
  return combinations.map((entries) => {
    const name = entries
      .map(([key, value]) => `${key} = ${typeof value === 'string' ? value : JSON.stringify(value)}`)
      .join(', ');
    const parsed = classifierSchema.safeParse({ ...base, ...Object.fromEntries(entries) });
    if (parsed.success) return { name, settings: parsed.data };
    const reason = parsed.error.issues[0].message.replace(/\.$/, '');
    throw new UserError(
      say`The grid tries ${name}, which ${base.id} does not accept. ${reason}. Correct the grid.`,
    );
  });
}

/** The first of the best candidates; null if there are none, or no inner folds to judge them on. */
export function searchGrid(
  raw: TrainingSet,
  candidates: readonly Candidate[],
  foldCount: number,
  random: Random,
): { settings: ClassifierSettings; note: SelectionNote } | null {
  if (candidates.length === 0) return null;
  const folds = innerFoldsOf(raw, foldCount, random);
  if (folds.length === 0) return null;
  const all = range(raw.rows[0].length);
  const trials = candidates.map(({ name, settings }) => ({
    setting: name,
    score: innerScore(folds, all, settings),
  }));
  const best = candidates[argMax(trials.map(({ score }) => score))];
  return { settings: best.settings, note: { kind: 'grid', trials, chosen: best.name } };
}
