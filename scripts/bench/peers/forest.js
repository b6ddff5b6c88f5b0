import { meanOf } from '../../../src-shared/signal/statistics.ts';
import { daspsRows } from './dasps.js';
import { leftOutScores } from './left-out.js';

const FOLDS = 1;
const TREES = 500;
const WIDTH = 60;

export default async function measure({ timed, peer, folder }) {
  const { table, rows, labels, people } = await daspsRows(folder, 'asymmetry-forest');
  const data = { rows: rows.map((row) => row.slice(0, WIDTH)), labels, people };
  const columns = table.source.columns({ repair: null, microstates: null }).slice(0, WIDTH);
  const work = (trees) => leftOutScores(data, columns, { id: 'forest', trees }, FOLDS);
  const ours = await timed(() => work(TREES), { warmUp: () => work(TREES / 10) });
  const theirs = peer({ ...data, folds: FOLDS, trees: TREES });
  // Each tree's vote is a draw with the row's probability, so two forests differ by binomial noise and no more.
  const differences = ours.answer.map((score, row) => score - theirs.answer[row]);
  const found = Math.sqrt(meanOf(differences.map((difference) => difference ** 2)));
  const expected = Math.sqrt(meanOf(theirs.answer.map((share) => (2 * share * (1 - share)) / TREES)));
  return {
    ours,
    peer: theirs,
    work: `${TREES} full trees on ${rows.length} × ${WIDTH} band powers: fit and predict in ${FOLDS} of the 23 folds that leave one person out; against scikit-learn's RandomForestClassifier`,
    agrees: found < 1.25 * expected,
    agreement: `${differences.length} probabilities differ by ${found.toFixed(4)} RMS; another seed alone would give ${expected.toFixed(4)} (allowed: a quarter more).`,
  };
}
