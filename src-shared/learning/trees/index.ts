import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import type { Random } from '../../random.ts';
import { classWeights, classWeightSchema, defineClassifier, type TrainingSet } from '../classifier.ts';
import { growTree } from './grow.ts';
import { isSoundModel, modelShape, MOST_TREES, treeScorer, UNSOUND, type Tree } from './model.ts';
import { Splitter } from './splitter.ts';

const commonSettings = {
  criterion: z.enum(['gini', 'entropy']).default('gini'),
  maxDepth: z.int().min(1).max(1000).nullable().default(null),
  minLeaf: z.int().min(1).max(100_000).default(1),
  classWeight: classWeightSchema,
};

function widthOf({ rows }: TrainingSet): number {
  if (rows.length === 0) throw new UserError(say`There are no rows to grow a tree on. Choose more sessions.`);
  return rows[0].length;
}

/** All zero if nothing was gained. */
export function sharesOf(gains: Float64Array): number[] {
  const total = gains.reduce((sum, gain) => sum + gain, 0);
  return Array.from(gains, (gain) => (total > 0 ? gain / total : 0));
}

export const tree = defineClassifier({
  title: say`Decision tree`,
  schema: z.strictObject({
    id: z.literal('tree'),
    ...commonSettings,
    maxSplits: z.int().min(1).max(100_000).nullable().default(null),
  }),
  fittedSchema: z.strictObject({ id: z.literal('tree'), ...modelShape }).refine(isSoundModel, UNSOUND),
  givesProbabilities: () => true,
  scorer: treeScorer,
  importances: (fitted) => fitted.importances,

  fit(training, settings, random) {
    const { id, criterion, minLeaf, classWeight, maxDepth, maxSplits } = settings;
    const width = widthOf(training);
    const splitter = new Splitter(training, { criterion, minLeaf, columnsTried: width }, random);
    const weights = classWeights(training, classWeight);
    splitter.weights.set(training.labels.map((label) => weights[label]));
    const gains = new Float64Array(width);
    const trees = [growTree(splitter, { maxDepth, maxSplits }, gains)];
    return { id, classCount: training.classCount, importances: sharesOf(gains), trees };
  },
});

/** Counts how often each row is drawn: a stratum at random, then one of its rows. */
export function bootstrap(counts: Float64Array, strata: number[][], random: Random): void {
  counts.fill(0);
  for (let draw = 0; draw < counts.length; draw++) {
    const rows = strata[strata.length > 1 ? Math.floor(random() * strata.length) : 0];
    counts[rows[Math.floor(random() * rows.length)]]++;
  }
}

/** Breiman (2001). As in scikit-learn 1.9, class weights decide how often a row is drawn. */
export const forest = defineClassifier({
  title: say`Random forest`,
  schema: z.strictObject({
    id: z.literal('forest'),
    trees: z.int().min(1).max(MOST_TREES).default(100),
    ...commonSettings,
    maxFeatures: z.union([z.literal('sqrt'), z.int().min(1).max(100_000)]).default('sqrt'),
  }),
  fittedSchema: z.strictObject({ id: z.literal('forest'), ...modelShape }).refine(isSoundModel, UNSOUND),
  givesProbabilities: () => true,
  scorer: treeScorer,
  importances: (fitted) => fitted.importances,

  fit(training, settings, random) {
    const { id, criterion, minLeaf, classWeight, maxDepth, maxFeatures } = settings;
    const { labels, classCount } = training;
    const width = widthOf(training);
    const columnsTried = maxFeatures === 'sqrt' ? Math.floor(Math.sqrt(width)) : maxFeatures;
    const splitter = new Splitter(training, { criterion, minLeaf, columnsTried }, random);
    const byClass = Array.from({ length: classCount }, (): number[] => []);
    labels.forEach((label, row) => byClass[classWeight === 'balanced' ? label : 0].push(row));
    const strata = byClass.filter((rows) => rows.length > 0);
    const trees: Tree[] = [];
    const gains = new Float64Array(width);
    const summedShares = new Float64Array(width);
    while (trees.length < settings.trees) {
      bootstrap(splitter.weights, strata, random);
      trees.push(growTree(splitter, { maxDepth, maxSplits: null }, gains.fill(0)));
      sharesOf(gains).forEach((share, column) => (summedShares[column] += share));
    }
    return { id, classCount, importances: sharesOf(summedShares), trees };
  },
});

export const TREE_CLASSIFIERS = [tree, forest];
