// Shuffling the labels changes neither who is held out in turn nor who is whose neighbour. So where a recipe's only use
// of labels is to count neighbours' votes, one search serves every permutation, with the same result as refitting.
import { votersOf } from '../../learning/estimator.ts';
import { CLASSIFIERS } from '../../learning/registry.ts';
import { runTasks, type Task } from '../context.ts';
import { fitFold, foldsFor, type FoldInput } from './cross-validate.ts';
import type { TestPlan } from './evaluation.ts';
import { TABLE_PACKING, type FeatureTable, type TableData } from './feature-table.ts';

/** For each row of the fold's test, the rows that vote on it. */
export const FIND_VOTERS: Task<TableData, FoldInput, number[][]> = {
  name: 'find-voters',
  ...TABLE_PACKING,
  async run(data, fold) {
    const [{ extraction, estimator }] = (await fitFold(data, fold)).stages;
    const rows = await data.source.rows(
      fold.test.map((row) => data.epochs[row]),
      extraction,
    );
    const find = votersOf(estimator);
    return rows.map((row) => Array.from(find(row!), (at) => fold.training[at]));
  },
};

/** By row. Null if they could change with the labels. */
export async function fixedVoters(
  table: FeatureTable,
  plan: TestPlan,
  classCount: number,
): Promise<number[][] | null> {
  const { recipe, source, data, context } = table;
  const isFixed =
    CLASSIFIERS[recipe.classifier.id].voters !== undefined &&
    recipe.selection.length === 0 &&
    !recipe.fuses &&
    !recipe.smoothSec &&
    !table.given &&
    !plan.leaveOneOut &&
    Object.keys(recipe.grid).length === 0 &&
    !(recipe.twoStage && classCount === 4) &&
    !source.learnsFromData &&
    // Other folds are balanced by the labels, and a row without its reference is left out.
    plan.split === 'participant' &&
    plan.folds === null &&
    table.epochs.every(({ reference }) => reference?.length !== 0);
  if (!isFixed) return null;
  const folds = (await foldsFor(table, { ...plan, selectOnAllRows: false }, classCount, 0)).map((make) =>
    make(),
  );
  const voters: number[][] = [];
  (await runTasks(context, FIND_VOTERS, data, folds, () => undefined)).forEach((own, fold) =>
    own.forEach((rows, at) => (voters[folds[fold].test[at]] = rows)),
  );
  return voters;
}
