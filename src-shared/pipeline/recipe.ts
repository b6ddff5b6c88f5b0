import { z } from 'zod';
import waveletKnn from '../../resources/recipes/wavelet-knn.json' with { type: 'json' };
import waveletSvm from '../../resources/recipes/wavelet-svm.json' with { type: 'json' };
import { UserError } from '../errors.ts';
import { classifierSchema } from '../learning/registry.ts';
import { extractionSchema } from './extraction.ts';

export const recipeSchema = extractionSchema.extend({
  id: z.string().min(1),
  title: z.string().min(1),
  description: z.string(),
  classifier: classifierSchema,
});
export type Recipe = z.infer<typeof recipeSchema>;

export const RECIPES: readonly Recipe[] = [waveletKnn, waveletSvm].map((recipe) =>
  recipeSchema.parse(recipe),
);

export function recipeById(id: string): Recipe {
  const recipe = RECIPES.find((candidate) => candidate.id === id);
  if (recipe) return recipe;
  throw new UserError(
    `There is no recipe "${id}". Choose from: ${RECIPES.map((known) => known.id).join(', ')}.`,
  );
}
