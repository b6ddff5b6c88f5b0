// Keys that name a questionnaire, and that programs and stored results rely on. No other source file has any.
import { z } from 'zod';
import { LEVELS } from './session/levels.ts';
import type { Cohort } from './variables/cohort.ts';
import type { Balance } from './variables/label-counts.ts';
import { bandsSchema, type Bands } from './variables/labels.ts';

/** In the settings, and in the selection of every run and model. */
export const BANDS_SHAPE = { hamaBands: bandsSchema };
export type WithBands = { hamaBands: Bands };

export function bandsIn({ hamaBands }: WithBands): Bands {
  return hamaBands;
}

export function withBands(hamaBands: Bands): WithBands {
  return { hamaBands };
}

/** The cut-offs that a cohort gave, in a selection and in the output of `labels` and `cohort`. */
export const COHORT_CUTOFFS_SHAPE = { staiCutoffs: z.array(z.int()).min(1).max(2).optional() };

export function cohortCutoffsIn({ staiCutoffs }: { staiCutoffs?: number[] }): number[] | undefined {
  return staiCutoffs;
}

export function withCohortCutoffs<T>(staiCutoffs: T): { staiCutoffs: T } {
  return { staiCutoffs };
}

/** The column of a feature table for the total that a cohort is cut by. */
export const COHORT_TOTAL_COLUMN = 'staiTotal';

export const COHORT_KEYS =
  'sessionCount, participantCount, excludedCount, balance, staiCutoffs, situations, meanCv, hama, disagreements';

/** What `cohort` prints. */
export function cohortJson({ balance, situations, meanCv, disagreements, ...counts }: Cohort): object {
  const of = (id: string): Balance | undefined => balance.find(({ target }) => target.id === id);
  const levelsOf = (id: string): object =>
    Object.fromEntries(of(id)?.counts ?? LEVELS.map((level) => [level, 0]));
  return {
    ...counts,
    balance: balance.map(({ target, unit, counts }) => ({
      scheme: target.id,
      unit,
      counts: Object.fromEntries(counts),
    })),
    staiCutoffs: of('stai')?.cutoffs ?? null,
    situations: situations.map(({ spreads, ...situation }) => ({ ...situation, ...spreads })),
    meanCv,
    hama: { before: levelsOf('hama-before'), after: levelsOf('hama') },
    disagreements: disagreements.map(({ rating, levels: [sam, graded], ...trial }) => ({
      ...trial,
      ...rating,
      sam,
      graded,
    })),
  };
}
