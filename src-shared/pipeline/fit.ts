import { type Estimator, fitEstimator } from '../learning/estimator.ts';
import type { Random } from '../random.ts';
import type { FittedExtraction } from './extraction.ts';
import type { FeatureTable } from './feature-table.ts';
import type { Recipe } from './recipe.ts';

/** Fits everything that a recipe learns, on the given epochs of a table alone. */
export async function fitOn(
  { engine, epochs, origins }: FeatureTable,
  indices: readonly number[],
  recipe: Recipe,
  classCount: number,
  random: Random,
): Promise<{ extraction: FittedExtraction; estimator: Estimator }> {
  const own = indices.map((index) => epochs[index]);
  const extraction = engine.fit(own, random);
  const values = await engine.rows(own, extraction);
  const rows = values.flatMap((row) => (row ? [[...row]] : []));
  const labels = indices.flatMap((index, at) => (values[at] ? origins[index].label : []));
  return { extraction, estimator: fitEstimator({ rows, labels, classCount }, recipe.classifier, random) };
}
