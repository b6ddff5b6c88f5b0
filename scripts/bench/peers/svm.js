import { daspsRows } from './dasps.js';
import { leftOutScores } from './left-out.js';

const FOLDS = 12;
/** Both solvers stop within 0.001 of the optimality conditions, by different paths. */
const MARGIN_TOLERANCE = 0.01;

export default async function measure({ timed, peer, folder }) {
  const { table, rows, labels, people } = await daspsRows(folder, 'wavelet-knn');
  const data = { rows, labels, people };
  const columns = table.source.columns({ repair: null, microstates: null });
  const work = (folds) => leftOutScores(data, columns, { id: 'svm', kernel: 'rbf', cost: 1 }, folds);
  const ours = await timed(() => work(FOLDS), { warmUp: () => work(2) });
  const theirs = peer({ ...data, folds: FOLDS });
  const margins = ours.answer.map((score) => Math.log(score / (1 - score)));
  const error = Math.max(...margins.map((margin, row) => Math.abs(margin - theirs.answer[row])));
  const sameCount = margins.filter((margin, row) => margin > 0 === theirs.answer[row] > 0).length;
  return {
    ours,
    peer: theirs,
    work: `RBF SVM on ${rows.length} × ${rows[0].length}: scale, fit and predict in ${FOLDS} of the 23 folds that leave one person out; against scikit-learn's SVC`,
    agrees: error < MARGIN_TOLERANCE,
    agreement: `${sameCount} of ${margins.length} predictions are the same. Margins differ by at most ${error.toPrecision(2)} (allowed: ${MARGIN_TOLERANCE}).`,
  };
}
