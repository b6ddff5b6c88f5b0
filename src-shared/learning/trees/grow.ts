import type { Tree } from './model.ts';
import type { Split, Splitter } from './splitter.ts';

export interface Limits {
  maxDepth: number | null;
  maxSplits: number | null;
}

interface OpenNode {
  start: number;
  end: number;
  depth: number;
  /** Its place in the tree's `children`; -1 for the root. */
  slot: number;
  split: Split;
}

/** CART (Breiman et al. 1984) on the splitter's weights, unpruned. Adds the gain of each split to its column. */
export function growTree(splitter: Splitter, { maxDepth, maxSplits }: Limits, gains: Float64Array): Tree {
  const tree: Tree = { root: 0, columns: [], thresholds: [], children: [], shares: [] };
  const { totals } = splitter;
  const open: OpenNode[] = [];

  function attach(slot: number, link: number): void {
    if (slot < 0) tree.root = link;
    else tree.children[slot] = link;
  }

  function addMixedLeaf(slot: number): void {
    attach(slot, ~(totals.length + tree.shares.length / totals.length));
    const weight = totals.reduce((sum, total) => sum + total, 0);
    for (const total of totals) tree.shares.push(total / weight);
  }

  function visit(start: number, end: number, depth: number, slot: number): void {
    const onlyClass = splitter.tally(start, end);
    if (onlyClass >= 0) return attach(slot, ~onlyClass);
    const split = depth === maxDepth ? null : splitter.find(start, end);
    if (split) open.push({ start, end, depth, slot, split });
    else addMixedLeaf(slot);
  }

  visit(0, splitter.plant(), 0, -1);
  while (open.length > 0 && tree.columns.length !== maxSplits) {
    // The order only matters when the splits can run out.
    const { start, end, depth, slot, split } = maxSplits === null ? open.pop()! : takeBest(open);
    const index = tree.columns.length;
    attach(slot, index);
    tree.columns.push(split.column);
    tree.thresholds.push(split.threshold);
    tree.children.push(0, 0);
    gains[split.column] += split.gain;
    const middle = splitter.partition(start, end, split);
    visit(start, middle, depth + 1, 2 * index);
    visit(middle, end, depth + 1, 2 * index + 1);
  }
  for (const { start, end, slot } of open) {
    splitter.tally(start, end);
    addMixedLeaf(slot);
  }
  return tree;
}

function takeBest(open: OpenNode[]): OpenNode {
  let best = 0;
  for (let i = 1; i < open.length; i++) if (open[i].split.gain > open[best].split.gain) best = i;
  return open.splice(best, 1)[0];
}
