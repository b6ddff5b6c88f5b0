import { UserError } from '../errors.ts';
import type { RowOrigin } from '../learning/splits.ts';
import { classNames } from '../study/labels.ts';
import type { DataSet } from './data-set.ts';
import { epochRows, type JobContext } from './epochs.ts';
import type { Recipe } from './recipe.ts';

/** A row of features per epoch. Nothing in it is fitted, so it is the same for every fold. */
export interface FeatureTable {
  rows: number[][];
  origins: RowOrigin[];
}

export async function featureTable(
  recipe: Recipe,
  dataSet: DataSet,
  context: JobContext,
): Promise<FeatureTable> {
  const table: FeatureTable = { rows: [], origins: [] };
  for (const [done, { session, segments }] of dataSet.sessions.entries()) {
    context.report({ stage: 'Computing features', done, total: dataSet.sessions.length });
    for (const segment of segments) {
      const { participant, trialKey, label } = segment;
      for (const { row } of await epochRows(recipe, dataSet.montage, session, segment, context)) {
        table.rows.push(row);
        table.origins.push({ participant, trialKey, label });
      }
    }
  }
  const labels = [...new Set(table.origins.map(({ label }) => label))];
  if (labels.length === 0)
    throw new UserError(`No labelled phase holds an unbroken epoch of ${recipe.epochSec} s.`);
  if (labels.length === 1) {
    const only = classNames(dataSet.selection.levels)[labels[0]];
    throw new UserError(
      `Every epoch is labelled "${only}", so there is nothing to tell apart. Try other labels or more sessions.`,
    );
  }
  return table;
}
