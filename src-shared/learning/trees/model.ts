import { z } from 'zod';
import { say } from '../../messages/message.ts';
import type { Scorer } from '../classifier.ts';

/**
 * A link from 0 up names a split. A negative link names the leaf `~link`: below the class count a pure leaf of
 * that class, and from there on a row of `shares`. Most leaves are pure, and so take no room.
 */
const treeSchema = z.strictObject({
  root: z.int(),
  columns: z.array(z.int().min(0)),
  thresholds: z.array(z.number()),
  /** Two links per split: for values up to the threshold, and above it. */
  children: z.array(z.int()),
  /** The class shares of each mixed leaf. */
  shares: z.array(z.number().min(0).max(1)),
});
export type Tree = z.output<typeof treeSchema>;

export const MOST_TREES = 5000;

const modelSchema = z.strictObject({
  classCount: z.int().min(1).max(1000),
  /** One per column. */
  importances: z.array(z.number().min(0)),
  trees: z.array(treeSchema).min(1).max(MOST_TREES),
});
export type TreeModel = z.output<typeof modelSchema>;

function isSound(
  { root, columns, thresholds, children, shares }: Tree,
  classCount: number,
  width: number,
): boolean {
  const leafCount = classCount + shares.length / classCount;
  if (!Number.isInteger(leafCount) || classCount < 1) return false;
  for (let start = 0; start < shares.length; start += classCount) {
    let total = 0;
    for (let label = 0; label < classCount; label++) total += shares[start + label];
    if (Math.abs(total - 1) > 1e-9) return false;
  }
  // Links only lead forward, so every walk ends.
  const leadsOn = (link: number, from: number): boolean =>
    link < 0 ? -link <= leafCount : link > from && link < columns.length;
  return (
    thresholds.length === columns.length &&
    children.length === 2 * columns.length &&
    columns.every((column) => column < width) &&
    leadsOn(root, -1) &&
    children.every((link, slot) => leadsOn(link, slot >> 1))
  );
}

export const modelShape = modelSchema.shape;
export const UNSOUND = say`The splits and leaves of a tree do not fit together.`;

export function isSoundModel({ trees, classCount, importances }: TreeModel): boolean {
  return trees.every((tree) => isSound(tree, classCount, importances.length));
}

/** The mean over the trees of the class shares in the leaf that a row reaches. */
export function treeScorer({ trees, classCount }: TreeModel): Scorer {
  return (row) => {
    const scores = new Array<number>(classCount).fill(0);
    for (const { root, columns, thresholds, children, shares } of trees) {
      let link = root;
      while (link >= 0)
        link = children[2 * link + Number(Math.fround(row[columns[link]]) > thresholds[link])];
      const leaf = ~link;
      if (leaf < classCount) scores[leaf]++;
      else
        for (let label = 0; label < classCount; label++)
          scores[label] += shares[(leaf - classCount) * classCount + label];
    }
    return scores.map((score) => score / trees.length);
  };
}
