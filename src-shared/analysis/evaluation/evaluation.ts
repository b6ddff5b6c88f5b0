// What a cross-validation leaves: its figures, what it found, and everything that is needed to make it again.
import { z } from 'zod';
import { fittedRegressorSchema } from '../../learning/regression/regressors.ts';
import { scoresSchema } from '../../learning/scores.ts';
import { selectionNoteSchema } from '../../learning/selection/notes.ts';
import { SPLITS } from '../../learning/splits.ts';
import { wordsSchema } from '../../messages/schema.ts';
import { calibrationSchema } from '../extraction/reference.ts';
import { recipeSchema } from './recipe.ts';
import { selectionSchema } from './selection.ts';

export const DEFAULT_SEED = 1;
export const MAX_PERMUTATIONS = 10_000;

const rate = z.number().min(0).max(1);

/** How a recipe is tested. */
export const testPlanSchema = z.strictObject({
  split: z.enum(SPLITS).default('participant'),
  /** Null: one person at a time for the participant split, and otherwise 5. */
  folds: z.int().min(2).max(100).nullable().default(null),
  /** Each with other folds and seeds. */
  repeats: z.int().min(1).max(100).default(1),
  /** With the trial split: each person is tested by a model of their own other trials. */
  withinPerson: z.boolean().default(false),
  /** With `withinPerson`: each session is tested by a model of that person's earlier ones. */
  laterSessions: z.boolean().optional(),
  /** With the epoch split: a fold for each epoch. */
  leaveOneOut: z.boolean().optional(),
  /** With the participant split: tests again with fewer people to learn from. */
  withCurve: z.boolean().optional(),
  /** Chooses features before splitting, as some papers appear to. The result is then flagged as optimistic. */
  selectOnAllRows: z.boolean().default(false),
  /** Whole cross-validations on shuffled labels. With 0, labels are shuffled against the fixed estimates instead. */
  permutations: z.int().min(0).max(MAX_PERMUTATIONS).default(0),
  seed: z
    .int()
    .min(0)
    .max(2 ** 31 - 1)
    .default(DEFAULT_SEED),
});
export type TestPlan = z.infer<typeof testPlanSchema>;

/** Of one model. A two-stage recipe has three. */
const findingsSchema = z.strictObject({
  title: wordsSchema,
  /** From the first fold's training set. */
  notes: z.array(selectionNoteSchema),
  /** The share of folds that chose each channel, and each subset of bands. */
  channelShares: z.array(z.strictObject({ name: z.string(), share: rate })),
  bandSubsets: z.array(z.strictObject({ bands: z.array(z.string()), meanScore: z.number(), share: rate })),
  columnCount: z.int(),
  /** The leading columns: the share of folds that kept each, and its mean share of the importance, if known. */
  features: z.array(z.strictObject({ name: z.string(), share: rate, weight: z.number().nullable() })),
  microstates: z
    .strictObject({
      channels: z.array(z.string()),
      maps: z.array(z.array(z.number())),
      explainedVariance: rate,
    })
    .nullable(),
});
export type Findings = z.infer<typeof findingsSchema>;

const spreadSchema = z.strictObject({ mean: z.number(), sd: z.number() });

const madeFromSchema = z.strictObject({
  /** Over the sessions' own, and which of them are one person's. */
  digest: z.string(),
  /** In the order of `sessionIds`. */
  sessions: z.array(
    z.strictObject({
      /** Of its signal, labels and review. */
      digest: z.string(),
      visit: z.string(),
      person: z.array(z.string()),
      /** The code that they have in this evaluation; null once they have withdrawn. */
      participant: z.string().nullable(),
    }),
  ),
});
export type MadeFrom = z.infer<typeof madeFromSchema>;

/** What every run has. */
const runShape = {
  ...testPlanSchema.shape,
  pValue: rate,
  permutation: z.strictObject({
    method: z.enum(['refit', 'fixed-estimates']),
    count: z.int(),
    level: z.enum(['participant', 'trial']),
    /** The reruns ended once two had done as well (Besag and Clifford 1991). */
    stoppedEarly: z.literal(true).optional(),
  }),
  /** Whose own signal the features were made relative to. */
  relativeTo: z.enum(['nothing', 'baseline', 'mean', 'calibration']),
  calibration: calibrationSchema.optional(),
  /** The balanced accuracy, or the mean absolute error, by the number of people learned from. */
  learningCurve: z.array(z.strictObject({ people: z.int(), score: z.number() })).optional(),
  /** The figures are those of a finished model, on people it was not trained on. */
  isCheck: z.literal(true).optional(),
  /** Of a model from a file, whose figures nobody here has seen made. `check` is how it did in this workspace. */
  imported: z
    .strictObject({ check: z.strictObject({ result: z.int(), isValidated: z.boolean() }).nullable() })
    .optional(),
  findings: z.array(findingsSchema),
  classes: z.array(z.string()),
  epochCount: z.int(),
  foldCount: z.int(),
  recipe: recipeSchema,
  selection: selectionSchema,
  sessionIds: z.array(z.int()),
  /** Absent in what came from workspace format 1 or model format 1. */
  madeFrom: madeFromSchema.optional(),
  /** Somebody in it has withdrawn since. */
  holdsWithdrawn: z.boolean().optional(),
  warnings: z.array(wordsSchema),
};

/** Its own figures are by epoch, over all repeats. */
const classificationSchema = z.strictObject({
  ...scoresSchema.omit({ count: true }).shape,
  ...runShape,
  /** After averaging the scores of each trial, and of each person. The last needs one label per person. Null where features are relative to the person's mean, which gives the trials away. */
  byTrial: scoresSchema.nullable(),
  byParticipant: scoresSchema.nullable(),
  /** Over the repeats; null for one. */
  spread: z.strictObject({ accuracy: spreadSchema, balancedAccuracy: spreadSchema }).nullable(),
  /** 95% interval of the balanced accuracy; null with too few people to resample. */
  interval: z.tuple([rate, rate]).nullable(),
  /** Per class against the rest: points of false-positive rate and sensitivity. Empty if the class does not occur. */
  roc: z.array(z.array(z.tuple([rate, rate]))),
  givesProbabilities: z.boolean(),
  reliability: z.array(z.strictObject({ score: rate, share: rate, count: z.int() })).optional(),
  /** How often 5-NN names the person from the same features, with whole trials held out. */
  identity: z.strictObject({ accuracy: rate, chanceRate: rate }).nullable(),
  /** t-SNE of a sample of the epochs; `participant` indexes `participants`. */
  embedding: z.array(z.strictObject({ x: z.number(), y: z.number(), label: z.int(), participant: z.int() })),
  participants: z.array(z.strictObject({ participant: z.string(), epochCount: z.int(), accuracy: rate })),
});
export type Classification = z.infer<typeof classificationSchema>;

/** In the target's own unit. The baseline always gives the mean of the training rows. */
const errorsSchema = z.strictObject({
  mae: z.number(),
  baselineMae: z.number(),
  rmse: z.number(),
  r2: z.number(),
});
export type Errors = z.infer<typeof errorsSchema>;
const intervalSchema = z.tuple([z.number(), z.number()]).nullable();

/** Its own figures are by epoch, over all repeats. */
const regressionSchema = z.strictObject({
  ...errorsSchema.shape,
  ...runShape,
  regressor: z.literal(fittedRegressorSchema.options.map(({ shape }) => shape.id.value)),
  byTrial: errorsSchema,
  /** 95% intervals of the error, and of how far it is below the baseline's. Null with too few people to resample. */
  interval: intervalSchema,
  gainInterval: intervalSchema,
  /** A point for each trial; `participant` indexes `participants`. */
  scatter: z.array(z.strictObject({ actual: z.number(), estimate: z.number(), participant: z.int() })),
  participants: z.array(z.strictObject({ participant: z.string(), epochCount: z.int(), mae: z.number() })),
});
export type Regression = z.infer<typeof regressionSchema>;

export const evaluationSchema = z.union([classificationSchema, regressionSchema]);
export type Evaluation = Classification | Regression;

export function isRegression(evaluation: Evaluation): evaluation is Regression {
  return 'regressor' in evaluation;
}
