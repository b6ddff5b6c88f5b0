import built from '../../../native/built/splits.js';
import { Kernel } from '../../kernel.ts';
import type { Random } from '../../random.ts';
import type { TrainingSet } from '../classifier.ts';

export interface SplitRules {
  criterion: 'gini' | 'entropy';
  minLeaf: number;
  /** How many columns are drawn at each node. */
  columnsTried: number;
}

export interface Split {
  column: number;
  threshold: number;
  /** The highest rank that goes left. */
  rank: number;
  /** The fall in impurity times the weight of the node. */
  gain: number;
}

const kernel = new Kernel(built);

/** Finds the exact best split of a node. One splitter serves all trees of a fit, and only the newest works. */
export class Splitter {
  /** By row, set by the caller before each tree. */
  readonly weights: Float64Array;
  /** The weight of each class in the node last tallied. */
  readonly totals: Float64Array;
  /** The fields of the best `Split` so far, in order; its column is -1 while there is none. */
  private readonly found: Float64Array;
  private readonly rules: SplitRules;
  private readonly random: Random;
  private readonly pool: Int32Array;
  private readonly run = kernel.run;

  constructor({ rows, labels, classCount }: TrainingSet, rules: SplitRules, random: Random) {
    const [rowCount, width] = [rows.length, rows[0].length];
    const values = kernel.clear().reserve(4 * rowCount * width);
    const labelsAt = kernel.put(new Int32Array(labels));
    const [weights, totals, found] = [rowCount, classCount, 4].map((length) => kernel.reserve(8 * length));
    const work = kernel.reserve(this.run.workBytes(rowCount, width, classCount));
    // Column after column. Single precision as in scikit-learn, so that no split rests on rounding noise.
    const table = kernel.view(Float32Array, values, rowCount * width);
    rows.forEach((row, index) => {
      for (let column = 0; column < width; column++) table[column * rowCount + index] = row[column];
    });
    const isEntropy = Number(rules.criterion === 'entropy');
    this.run.prepare(
      rowCount,
      width,
      classCount,
      rules.minLeaf,
      isEntropy,
      values,
      labelsAt,
      weights,
      totals,
      found,
      work,
    );
    this.weights = kernel.view(Float64Array, weights, rowCount);
    this.totals = kernel.view(Float64Array, totals, classCount);
    this.found = kernel.view(Float64Array, found, 4);
    this.rules = rules;
    this.random = random;
    this.pool = new Int32Array(width).map((_, column) => column);
  }

  /** Makes the rows that have weight the root, and counts them. Each node is a stretch of these rows. */
  plant(): number {
    return this.run.plant();
  }

  /** Fills `totals`. Returns the class of a pure node, else -1. */
  tally(start: number, end: number): number {
    return this.run.tally(start, end);
  }

  /** For the node last tallied. Columns come in random order, and the first of equally good splits wins. */
  find(start: number, end: number): Split | null {
    const { pool, random, found, run } = this;
    const { minLeaf, columnsTried } = this.rules;
    if (end - start < 2 * minLeaf) return null;
    let anyVaried = 0;
    for (let drawn = 0; drawn < pool.length && (drawn < columnsTried || !anyVaried); drawn++) {
      const pick = drawn + Math.floor(random() * (pool.length - drawn));
      const column = pool[pick];
      pool[pick] = pool[drawn];
      pool[drawn] = column;
      anyVaried |= run.tryColumn(column);
    }
    if (found[0] < 0) return null;
    // As integers, so that a tree holds its columns as such.
    return { column: found[0] | 0, threshold: found[1], rank: found[2] | 0, gain: found[3] };
  }

  /** Moves the rows that go left to the front, and returns where the others begin. */
  partition(start: number, end: number, { column, rank }: Split): number {
    return this.run.partition(start, end, column, rank);
  }
}
