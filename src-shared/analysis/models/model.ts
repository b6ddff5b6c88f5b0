import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { validate } from '../../validate.ts';
import { examplesOf, randomFor } from '../evaluation/cross-validate.ts';
import { evaluationSchema, type Evaluation } from '../evaluation/evaluation.ts';
import type { FeatureTable } from '../evaluation/feature-table.ts';
import { fitStages, stagesSchema } from '../evaluation/fit.ts';
import type { Recipe } from '../evaluation/recipe.ts';
import type { Experiment } from '../evaluation/rounds.ts';
import type { Selection } from '../evaluation/selection.ts';

export const MAX_MODEL_BYTES = 100 * 2 ** 20;
const FORMAT = 'stillwave-model';
/** 2 added `madeFrom` and `holdsWithdrawn` to the evaluation, any variable as a target, calibration and fusion. */
const FORMAT_VERSION = 2;

export const modelNameSchema = z
  .string()
  .trim()
  .min(1, rule`A model needs a name.`)
  .max(80, rule`A name can have at most 80 characters.`);

export const modelSchema = z.strictObject({
  formatVersion: z.literal([1, FORMAT_VERSION]),
  /** None for a model of the heart or the skin alone. */
  channels: z.array(z.string()),
  sampleRateHz: z.number().positive(),
  trainedOnPreprocessed: z.boolean(),
  /** How the same recipe did on the same data. It also holds the recipe, labels, sessions and seed. */
  evaluation: evaluationSchema,
  stages: stagesSchema,
});
export type Model = z.infer<typeof modelSchema>;

export interface NamedModel {
  name: string;
  model: Model;
}

export function defaultModelName(recipe: Recipe, { scheme, levels }: Selection): string {
  return `${recipe.id.slice(0, 50)}, ${scheme}${levels > 0 ? `, ${levels} levels` : ''}`;
}

/** Fits on every epoch. */
export async function trainModel(
  { dataSet, plan }: Experiment,
  table: FeatureTable,
  evaluation: Evaluation,
): Promise<Model> {
  const examples = examplesOf(table, plan.laterSessions ? 'trial' : 'participant');
  const { stages } = await fitStages(
    table.source,
    table.recipe,
    examples,
    dataSet.selection.levels,
    randomFor(plan.seed, -1),
  );
  return {
    formatVersion: FORMAT_VERSION,
    ...table.needs,
    trainedOnPreprocessed: dataSet.sessions.every(({ session }) => session.preprocessed),
    evaluation,
    stages,
  };
}

export function modelFileText({ name, model }: NamedModel): string {
  return JSON.stringify({ format: FORMAT, name, model: { ...model, formatVersion: FORMAT_VERSION } });
}

export function parseModelFile(json: unknown): NamedModel {
  const head = z
    .object({ format: z.literal(FORMAT), model: z.object({ formatVersion: z.number() }) })
    .safeParse(json);
  if (!head.success) throw new UserError(say`This is not a Stillwave model.`);
  if (head.data.model.formatVersion > FORMAT_VERSION)
    throw new UserError(say`This model is from a newer Stillwave. Update Stillwave to use it.`);
  return validate(z.object({ name: modelNameSchema, model: modelSchema }), json);
}
