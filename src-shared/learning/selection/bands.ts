import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { argMax, range } from '../../numbers.ts';
import { classifierSchema } from '../registry.ts';
import { innerFoldsOf, innerScore } from './inner-folds.ts';
import { keepAll, type Choice, type StepInput } from './step.ts';

export const bandsStepSchema = z.strictObject({
  id: z.literal('bands'),
  classifier: classifierSchema.optional(),
});

const MOST_BANDS = 8;

/** Tries every subset of the bands. Columns without a band are in all of them. */
export function selectBands(step: z.output<typeof bandsStepSchema>, input: StepInput): Choice {
  const { columns } = input;
  const names = [...new Set(columns.flatMap(({ band }) => band ?? []))];
  if (names.length > MOST_BANDS) {
    throw new UserError(
      say`Band selection tries every subset of at most ${MOST_BANDS} bands, and the features have ${names.length}: ${names.join(', ')}. Use fewer bands.`,
    );
  }
  if (names.length === 0) return keepAll(input);
  const folds = innerFoldsOf(input.training, input.innerFolds, input.random);
  if (folds.length === 0) return keepAll(input);

  const columnsOf = (bands: string[]): number[] =>
    columns.flatMap(({ band }, at) => (band === undefined || bands.includes(band) ? [at] : []));
  const subsets = range(2 ** names.length - 1)
    .map((index) => names.filter((_, bit) => ((index + 1) >> bit) & 1))
    // Smallest first, since the first of equal scores wins.
    .sort((a, b) => a.length - b.length)
    .map((bands) => ({
      bands,
      score: innerScore(folds, columnsOf(bands), step.classifier ?? input.classifier),
    }));
  const chosen = subsets[argMax(subsets.map(({ score }) => score))].bands;
  return { kept: columnsOf(chosen), notes: [{ kind: 'bands', subsets, chosen }] };
}
