import { range } from '../../../src-shared/numbers.ts';
import { recipeById } from '../../../src-shared/analysis/evaluation/recipe-book.ts';
import { ridgeStepSchema, selectByRidge } from '../../../src-shared/learning/selection/ridge-rfe.ts';
import { featureTable } from '../../../src-shared/analysis/evaluation/feature-table.ts';
import { loadDasps } from './dasps.js';

export default async function measure({ timed, peer, folder }) {
  const { dataSet, context } = await loadDasps(folder);
  const recipe = recipeById('microstate-svm');
  const features = recipe.features.filter(({ id }) => id !== 'microstates');
  const { source, epochs, origins } = await featureTable(
    { ...recipe, cleaning: [], features },
    dataSet,
    context,
  );
  const unfitted = { repair: null, microstates: null };
  const rows = await source.rows(epochs, unfitted);
  const labels = origins.map(({ label }) => label);
  const step = ridgeStepSchema.parse(recipe.selection[0]);
  const training = { rows, labels, groups: range(rows.length), classCount: 2 };
  const ours = await timed(() => selectByRidge(step, { training, columns: source.columns(unfitted) }).kept);
  const theirs = peer({ rows, labels, ...step });
  const shared = ours.answer.filter((column) => theirs.answer.includes(column)).length;
  return {
    ours,
    peer: theirs,
    work: `Scaling and ridge elimination from ${rows.length} × ${rows[0].length} Marko features to ${step.count}, one at a time; against scikit-learn's RFE(RidgeClassifier)`,
    agrees: shared === step.count,
    agreement: `${shared} of the ${step.count} kept features are the same.`,
  };
}
