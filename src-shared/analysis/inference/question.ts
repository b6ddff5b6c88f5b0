// What is asked of the study table. It names variables by their ids, so it can be asked again of tomorrow's data.
import { z } from 'zod';
import { featureSchema } from '../../features/registry.ts';
import { wordsSchema } from '../../messages/schema.ts';
import { range } from '../../numbers.ts';
import { DATA_KINDS } from '../../study/session/session.ts';
import { extractionSchema } from '../extraction/extraction.ts';

export const TEST_IDS = [
  'welch',
  'mann-whitney',
  'anova',
  'kruskal-wallis',
  'ancova',
  'paired-t',
  'wilcoxon',
  'rm-anova',
  'friedman',
  'mixed',
  'chi-squared',
  'fisher',
  'pearson',
  'spearman',
  'rmcorr',
  'icc',
  'cronbach',
  'describe',
] as const;
export type TestId = (typeof TEST_IDS)[number];

export const CORRECTIONS = ['holm', 'fdr', 'cluster', 'none'] as const;
export type Correction = (typeof CORRECTIONS)[number];

/** As a covariate: the outcome itself, at the first of the repeated measures. */
export const BASELINE = 'baseline';

const id = z.string().min(1).max(300);

export const questionSchema = z.strictObject({
  /** A variable, or the name of a feature's column. A prefix, or a name with `*`, stands for several. Table 1 needs none. */
  outcome: id.optional(),
  /** Several columns become one, their mean. */
  isAveraged: z.boolean().default(false),
  /** Each person is in one of its levels. */
  between: id.optional(),
  /** Each person is measured at its levels. It can also be `session`, `trial` or `phase`. */
  within: id.optional(),
  /** In place of `within`: another variable, which is the same measure taken earlier. */
  since: id.optional(),
  against: id.optional(),
  covariates: z.array(id).max(10).default([]),
  /** Only rows in which a variable has one of these values. Of `between` and `within`, they give the order too. */
  only: z
    .array(z.tuple([id, z.array(z.string().max(200)).min(1).max(50)]))
    .max(10)
    .default([]),
  /** By default, the one that fits. */
  test: z.enum(TEST_IDS).optional(),
  correction: z.enum(CORRECTIONS).default('holm'),
  permutationCount: z.int().min(100).max(100_000).default(5000),
  dataKind: z.enum(DATA_KINDS).optional(),
  extraction: extractionSchema.optional(),
  seed: z.int().min(0).default(1),
});
export type Question = z.infer<typeof questionSchema>;

/** What is kept of an analysis. It holds nobody's code or value. */
export const keptSchema = z.strictObject({
  question: questionSchema,
  /** Of the data that it was answered from. */
  digest: z.string().max(100),
  title: wordsSchema,
  /** Its leading result. */
  finding: wordsSchema,
});
export type Kept = z.infer<typeof keptSchema>;
export type KeptAnalysis = Kept & { id: number; keptAt: string };

/** The same for questions that are the same, in whatever order they were put together. */
export const keyOfQuestion = (question: Question): string => JSON.stringify(questionSchema.parse(question));

export function idsIn({ outcome, between, within, since, against, covariates, only }: Question): string[] {
  return [outcome, between, within, since, against, ...covariates, ...only.map(([one]) => one)].filter(
    (one) => one !== undefined,
  );
}

/** Log power density at each whole frequency from 1 to 30 Hz. */
export const SPECTRUM = featureSchema.parse({
  id: 'band-power',
  measure: 'mean',
  log: true,
  bands: range(30).map((at) => ({ name: `${at + 1}Hz`, lowHz: at + 0.5, highHz: at + 1.5 })),
});

/** Null for a band that is no single frequency. */
export function frequencyHzOf(band = ''): number | null {
  return /^\d+Hz$/.test(band) ? parseInt(band) : null;
}
