import { confusionOf, metricsOf } from '../../../src-shared/learning/metrics.ts';
import { argMax } from '../../../src-shared/numbers.ts';
import { crossValidate } from '../../../src-shared/analysis/evaluation/cross-validate.ts';
import { testPlanSchema } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { permutationTest } from '../../../src-shared/analysis/evaluation/permutation.ts';
import { daspsRows } from './dasps.js';

/** A tenth of the work. Ours is mostly one search for neighbours, so the whole would show a higher ratio. */
const PERMUTATIONS = 100;

export default async function measure({ timed, peer, folder }) {
  const { dataSet, table, rows, labels, people } = await daspsRows(folder, 'wavelet-knn');
  const plan = testPlanSchema.parse({ permutations: PERMUTATIONS });
  const ours = await timed(async () => {
    const { heldOut } = await crossValidate(table, plan, 2, 0);
    const { pValue } = await permutationTest(table, plan, dataSet.selection, heldOut, () => {});
    return { pValue, estimates: heldOut.map(({ scores }) => argMax(scores)) };
  });
  const theirs = peer({ rows, labels, people, permutations: PERMUTATIONS });
  const score = metricsOf(confusionOf(labels, ours.answer.estimates, 2)).accuracy;
  return {
    ours,
    peer: theirs,
    work: `wavelet-knn on ${rows.length} × ${rows[0].length}, one person out at a time, ${PERMUTATIONS} of the 1,000 permutations; against scikit-learn's permutation_test_score`,
    agrees: Math.abs(score - theirs.answer.score) < 1e-9,
    agreement: `Accuracy ${score.toFixed(6)} and ${theirs.answer.score.toFixed(6)}. The p-values (${ours.answer.pValue.toFixed(3)}, ${theirs.answer.pValue.toFixed(3)}) test different things: we shuffle whole trials, and it single epochs.`,
  };
}
