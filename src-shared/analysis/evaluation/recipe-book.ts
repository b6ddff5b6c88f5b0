import { z } from 'zod';
import asymmetryForest from '../../../resources/recipes/asymmetry-forest.json' with { type: 'json' };
import baselineRelative from '../../../resources/recipes/baseline-relative.json' with { type: 'json' };
import calibrated from '../../../resources/recipes/calibrated.json' with { type: 'json' };
import microstateSvm from '../../../resources/recipes/microstate-svm.json' with { type: 'json' };
import sparseAutoencoder from '../../../resources/recipes/sparse-autoencoder.json' with { type: 'json' };
import stressPower from '../../../resources/recipes/stress-power.json' with { type: 'json' };
import traitForest from '../../../resources/recipes/trait-forest.json' with { type: 'json' };
import waveletKnn from '../../../resources/recipes/wavelet-knn.json' with { type: 'json' };
import waveletSvm from '../../../resources/recipes/wavelet-svm.json' with { type: 'json' };
import { UserError } from '../../errors.ts';
import { allOf, say } from '../../messages/message.ts';
import { validate } from '../../validate.ts';
import { recipeSchema, type Recipe } from './recipe.ts';

/** Replaces some keys of its recipe. Variants of different groups can be combined. */
const variantSchema = z.strictObject({
  id: z.string().min(1),
  group: z.string().min(1),
  title: z.string().min(1),
  changes: z.record(z.string(), z.unknown()),
});
type Variant = z.infer<typeof variantSchema>;

export interface RecipeEntry {
  recipe: Recipe;
  variants: Variant[];
  /** By group: what the recipe has where no variant is chosen. */
  standards?: Record<string, string>;
}

/** A recipe file: a recipe, and perhaps its variants. */
export function parseRecipeFile(json: unknown): RecipeEntry {
  const { variants, standards, ...recipe } = validate(
    z.looseObject({
      variants: z.array(variantSchema).max(100).default([]),
      standards: z
        .array(variantSchema.pick({ group: true, title: true }))
        .max(100)
        .default([]),
    }),
    json,
  );
  return {
    recipe: validate(recipeSchema, recipe),
    variants,
    standards: Object.fromEntries(standards.map(({ group, title }) => [group, title])),
  };
}

export const RECIPE_BOOK: readonly RecipeEntry[] = [
  waveletKnn,
  sparseAutoencoder,
  asymmetryForest,
  microstateSvm,
  traitForest,
  stressPower,
  baselineRelative,
  waveletSvm,
  calibrated,
].map(parseRecipeFile);

export function entryById(id: string): RecipeEntry {
  const entry = RECIPE_BOOK.find(({ recipe }) => recipe.id === id);
  if (entry) return entry;
  throw new UserError(
    say`There is no recipe "${id}". Choose from: ${RECIPE_BOOK.map(({ recipe }) => recipe.id).join(', ')}.`,
  );
}

/** The variants become part of its id and title, so that a result names them. */
export function withVariants({ recipe, variants }: RecipeEntry, ids: readonly string[]): Recipe {
  const chosen = ids.map((id) => {
    const variant = variants.find((candidate) => candidate.id === id);
    if (variant) return variant;
    throw new UserError(
      say`${recipe.id} has no variant "${id}". It has: ${variants.map((known) => known.id).join(', ') || say`none`}.`,
    );
  });
  const rivals = [...Map.groupBy(chosen, ({ group }) => group).values()].find((own) => own.length > 1);
  if (rivals) throw new UserError(say`The variants ${allOf(rivals.map(({ id }) => id))} exclude each other.`);
  return validate(recipeSchema, {
    ...chosen.reduce((changed, { changes }) => ({ ...changed, ...changes }), recipe),
    id: [recipe.id, ...ids].join('+'),
    title:
      chosen.length > 0 ? `${recipe.title} (${chosen.map(({ title }) => title).join('; ')})` : recipe.title,
  });
}

export function recipeById(id: string, ...variantIds: string[]): Recipe {
  return withVariants(entryById(id), variantIds);
}
