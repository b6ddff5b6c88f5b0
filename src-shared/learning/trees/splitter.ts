import type { Random } from '../../random.ts';
import type { TrainingSet } from '../classifier.ts';
import { rankColumns, type RankedColumns } from './ranks.ts';
import { RankSorter } from './sorter.ts';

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

/** Per unit of node weight. Without it rounding, and not chance, would choose between equally good splits. */
const TIE_MARGIN = 1e-12;

function xLogX(x: number): number {
  return x > 0 ? x * Math.log(x) : 0;
}

/** Finds the exact best split of a node. One splitter and its buffers serve all trees of a fit. */
export class Splitter {
  /** By row, set by the caller before each tree. */
  readonly weights: Float64Array;
  /** The rows of the tree, each node a stretch of them. */
  readonly members: Int32Array;
  /** The weight of each class in the node last tallied. */
  readonly totals: Float64Array;
  private readonly labels: Int32Array;
  private readonly columns: RankedColumns;
  private readonly sorter: RankSorter;
  private readonly rules: SplitRules;
  private readonly random: Random;
  private readonly pool: Int32Array;
  private readonly left: Float64Array;
  private readonly classTerms: Float64Array;
  private readonly residuals: Float64Array;
  private readonly wholeTerms: Float64Array;
  private weight = 0;
  private gainToBeat = -1;

  constructor({ rows, labels, classCount }: TrainingSet, rules: SplitRules, random: Random) {
    this.columns = rankColumns(rows);
    this.sorter = new RankSorter(this.columns);
    this.rules = rules;
    this.random = random;
    this.labels = Int32Array.from(labels);
    this.weights = new Float64Array(rows.length);
    this.members = new Int32Array(rows.length);
    this.residuals = new Float64Array(rows.length);
    this.totals = new Float64Array(classCount);
    this.left = new Float64Array(classCount);
    this.classTerms = new Float64Array(classCount);
    this.pool = new Int32Array(this.columns.width).map((_, column) => column);
    this.wholeTerms = new Float64Array(rules.criterion === 'entropy' ? rows.length + 1 : 0).map((_, x) =>
      xLogX(x),
    );
  }

  /** Makes the rows that have weight the root, and counts them. */
  plant(): number {
    const { weights, members } = this;
    let count = 0;
    for (let row = 0; row < weights.length; row++) if (weights[row] > 0) members[count++] = row;
    return count;
  }

  /** Fills `totals`. Returns the class of a pure node, else -1. */
  tally(start: number, end: number): number {
    const { totals, labels, weights, members } = this;
    for (let label = 0; label < totals.length; label++) totals[label] = 0;
    const first = labels[members[start]];
    let weight = 0;
    let differing = 0;
    for (let i = start; i < end; i++) {
      const row = members[i];
      totals[labels[row]] += weights[row];
      weight += weights[row];
      differing |= labels[row] ^ first;
    }
    this.weight = weight;
    return differing === 0 ? first : -1;
  }

  /** For the node last tallied. Columns come in random order, and the first of equally good splits wins. */
  find(start: number, end: number): Split | null {
    const { pool, sorter, members, random } = this;
    const { criterion, minLeaf, columnsTried } = this.rules;
    const { values, rowCount, width } = this.columns;
    const { sorted } = sorter;
    const size = end - start;
    if (size < 2 * minLeaf) return null;
    const twoClassGini = criterion === 'gini' && this.prepareTwoClasses(start, end);
    this.gainToBeat = -1;
    let best = -1;
    let gain = 0;
    let below = 0;
    let above = 0;
    let anyVaried = false;
    for (let drawn = 0; drawn < width && (drawn < columnsTried || !anyVaried); drawn++) {
      const pick = drawn + Math.floor(random() * (width - drawn));
      const column = pool[pick];
      pool[pick] = pool[drawn];
      pool[drawn] = column;
      sorter.sort(column, members, start, end);
      const offset = column * rowCount;
      if (values[offset + sorted[0]] === values[offset + sorted[size - 1]]) continue;
      anyVaried = true;
      let at;
      if (twoClassGini) at = this.scanTwoClasses(offset, size);
      else if (criterion === 'gini') at = this.scanGini(offset, size);
      else at = this.scanEntropy(offset, size);
      if (at < 0) continue;
      best = column;
      gain = this.gainToBeat;
      this.gainToBeat += TIE_MARGIN * this.weight;
      below = sorted[at];
      above = sorted[at + 1];
    }
    if (best < 0) return null;
    const threshold = (values[best * rowCount + below] + values[best * rowCount + above]) / 2;
    return { column: best, threshold, rank: below, gain: Math.max(0, gain) };
  }

  /** Moves the rows that go left to the front, and returns where the others begin. */
  partition(start: number, end: number, { column, rank }: Split): number {
    const { members } = this;
    const { ranks, rowCount } = this.columns;
    const offset = column * rowCount;
    let middle = start;
    for (let i = start; i < end; i++) {
      // Swaps always, because a branch here cannot be predicted.
      const row = members[i];
      members[i] = members[middle];
      members[middle] = row;
      middle += (ranks[offset + row] - rank - 1) >>> 31;
    }
    return middle;
  }

  /** With two classes in a node, Gini impurity is twice the variance of the indicator of either. */
  private prepareTwoClasses(start: number, end: number): boolean {
    const { totals, members, labels, weights, residuals, left: centred, weight } = this;
    const first = labels[members[start]];
    let present = 0;
    for (let label = 0; label < totals.length; label++) {
      if (totals[label] > 0) present++;
      // Not divided by the weight, so that whole weights give exact sums.
      centred[label] = (label === first ? weight : 0) - totals[first];
    }
    if (present > 2) return false;
    for (let i = start; i < end; i++) {
      const row = members[i];
      residuals[row] = weights[row] * centred[labels[row]];
    }
    return true;
  }

  // Each scan returns the last place on the left of a cut that beats `gainToBeat`, else -1.
  // Few cuts do, so only those are checked for leaf size and for equal values on both sides.

  private scanTwoClasses(offset: number, size: number): number {
    const { weights, residuals, weight } = this;
    const { sorted, rowAt } = this.sorter;
    let best = (this.gainToBeat * weight) / 2;
    let bestAt = -1;
    let leftWeight = 0;
    let sum = 0;
    for (let i = 0; i < size - 1; i++) {
      const row = rowAt[sorted[i]];
      leftWeight += weights[row];
      sum += residuals[row];
      const product = leftWeight * (weight - leftWeight);
      if (sum * sum > best * product && this.canCut(offset, i, size)) {
        best = (sum * sum) / product;
        bestAt = i;
      }
    }
    if (bestAt >= 0) this.gainToBeat = (2 * best) / weight;
    return bestAt;
  }

  private scanGini(offset: number, size: number): number {
    const { weights, labels, totals, left, weight } = this;
    const { sorted, rowAt } = this.sorter;
    let rightSquares = 0;
    for (let label = 0; label < totals.length; label++) {
      left[label] = 0;
      rightSquares += totals[label] * totals[label];
    }
    const unsplit = rightSquares / weight;
    let best = this.gainToBeat + unsplit;
    let bestAt = -1;
    let leftSquares = 0;
    let leftWeight = 0;
    for (let i = 0; i < size - 1; i++) {
      const row = rowAt[sorted[i]];
      const label = labels[row];
      const moved = weights[row];
      const step = 2 * left[label] + moved;
      left[label] += moved;
      leftSquares += moved * step;
      rightSquares += moved * (step - 2 * totals[label]);
      leftWeight += moved;
      const rightWeight = weight - leftWeight;
      const purity = leftSquares * rightWeight + rightSquares * leftWeight;
      if (purity > best * leftWeight * rightWeight && this.canCut(offset, i, size)) {
        best = purity / (leftWeight * rightWeight);
        bestAt = i;
      }
    }
    if (bestAt >= 0) this.gainToBeat = best - unsplit;
    return bestAt;
  }

  private scanEntropy(offset: number, size: number): number {
    const { weights, labels, totals, left, classTerms, weight } = this;
    const { sorted, rowAt } = this.sorter;
    for (let label = 0; label < totals.length; label++) {
      left[label] = 0;
      classTerms[label] = this.term(totals[label]);
    }
    let best = this.gainToBeat;
    const margin = TIE_MARGIN * weight;
    let bestAt = -1;
    let sum = this.term(weight);
    let leftWeight = 0;
    for (let i = 0; i < size - 1; i++) {
      const row = rowAt[sorted[i]];
      const label = labels[row];
      left[label] += weights[row];
      leftWeight += weights[row];
      const classTerm = this.term(left[label]) + this.term(totals[label] - left[label]);
      sum += classTerm - classTerms[label];
      classTerms[label] = classTerm;
      const gain = sum - this.term(leftWeight) - this.term(weight - leftWeight);
      if (gain > best + margin && this.canCut(offset, i, size)) {
        best = gain;
        bestAt = i;
      }
    }
    this.gainToBeat = best;
    return bestAt;
  }

  private term(x: number): number {
    const whole = x | 0;
    return whole === x && whole >= 0 ? this.wholeTerms[whole] : xLogX(x);
  }

  private canCut(offset: number, at: number, size: number): boolean {
    const { minLeaf } = this.rules;
    const { values } = this.columns;
    const { sorted } = this.sorter;
    return (
      at + 1 >= minLeaf &&
      size - at > minLeaf &&
      values[offset + sorted[at]] < values[offset + sorted[at + 1]]
    );
  }
}
