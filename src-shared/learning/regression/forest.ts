// Regression trees, grown by the classifiers' splitter. Each row is entered in two classes, weighted by how high and
// how low its value is. The fall in Gini impurity is then the fall in squared error, and a leaf's share is its mean.
import { z } from 'zod';
import { range } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import { extremesOf } from '../../signal/statistics.ts';
import type { Scorer, TrainingSet } from '../classifier.ts';
import type { ClassifierSettings } from '../registry.ts';
import { growTree } from '../trees/grow.ts';
import { bootstrap, sharesOf } from '../trees/index.ts';
import { modelShape, treeScorer } from '../trees/model.ts';
import { Splitter } from '../trees/splitter.ts';

/** Keeps both weights above zero. */
const MARGIN = 0.25;

export const fittedForestSchema = z.strictObject({
  id: z.literal('forest-mean'),
  ...modelShape,
  zero: z.number(),
  scale: z.number(),
});
type FittedForest = z.infer<typeof fittedForestSchema>;

export function fitForest(
  { rows, labels }: TrainingSet,
  settings: Extract<ClassifierSettings, { id: 'forest' | 'tree' }>,
  random: Random,
): FittedForest {
  const { min, max } = extremesOf(labels);
  const scale = (max - min || 1) / (1 - 2 * MARGIN);
  const zero = min - MARGIN * scale;
  const width = rows[0].length;
  const tried = settings.id === 'tree' ? width : settings.maxFeatures;
  const splitter = new Splitter(
    {
      rows: [...rows, ...rows],
      labels: [...rows.map(() => 0), ...rows.map(() => 1)],
      classCount: 2,
      groups: [],
    },
    {
      criterion: 'gini',
      minLeaf: 2 * settings.minLeaf,
      columnsTried: tried === 'sqrt' ? Math.floor(Math.sqrt(width)) : tried,
    },
    random,
  );
  const [counts, gains] = [new Float64Array(rows.length).fill(1), new Float64Array(width)];
  const all = [range(rows.length)];
  const trees = range(settings.id === 'tree' ? 1 : settings.trees).map(() => {
    if (settings.id === 'forest') bootstrap(counts, all, random);
    counts.forEach((count, row) => {
      splitter.weights[rows.length + row] = (count * (labels[row] - zero)) / scale;
      splitter.weights[row] = count - splitter.weights[rows.length + row];
    });
    return growTree(
      splitter,
      { maxDepth: settings.maxDepth, maxSplits: settings.id === 'tree' ? settings.maxSplits : null },
      gains,
    );
  });
  return {
    id: 'forest-mean',
    classCount: 2,
    importances: sharesOf(gains.map((gain) => Math.max(0, gain))),
    trees,
    zero,
    scale,
  };
}

export function forestScorer(fitted: FittedForest): Scorer {
  const shares = treeScorer(fitted);
  return (row) => [fitted.zero + fitted.scale * shares(row)[1]];
}
