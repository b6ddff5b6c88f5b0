// The exact best split of a node of a decision tree. The arrays are described in src-shared/learning/trees/splitter.ts.
import { f64At, i32At, setF64, setI32 } from './lib/memory';
import { rankColumn, sortFew, sortMany } from './lib/ranks';

/** Per unit of node weight. Without it rounding, and not chance, would choose between equally good splits. */
const TIE_MARGIN = 1e-12;

let rowCount = 0;
let classCount = 0;
let minLeaf = 0;
let isEntropy = false;
let values: usize = 0;
let labels: usize = 0;
let weights: usize = 0;
let totals: usize = 0;
let found: usize = 0;

let ranks: usize = 0;
let residuals: usize = 0;
/** x ln x of the whole numbers up to the row count. */
let wholeTerms: usize = 0;
let left: usize = 0;
let classTerms: usize = 0;
let words: usize = 0;
/** The rows of the tree, each node a stretch of them. */
let members: usize = 0;
let sorted: usize = 0;
let spare: usize = 0;

// Of the node last tallied.
let nodeRows: usize = 0;
let nodeSize = 0;
let nodeWeight: f64 = 0;
let hasTwoClasses = false;
let gainToBeat: f64 = 0;

function wordCountOf(rows: i32): i32 {
  return (rows + 63) >> 6;
}

/** How much room `prepare` needs. */
export function workBytes(rows: i32, width: i32, classes: i32): f64 {
  return (4 * (width as f64) + 28) * rows + 16 * (wordCountOf(rows) + classes) + 8;
}

export function prepare(
  rows: i32,
  width: i32,
  classes: i32,
  leastLeaf: i32,
  entropy: i32,
  valuesAt: usize,
  labelsAt: usize,
  weightsAt: usize,
  totalsAt: usize,
  foundAt: usize,
  work: usize,
): void {
  rowCount = rows;
  classCount = classes;
  minLeaf = leastLeaf;
  isEntropy = entropy !== 0;
  values = valuesAt;
  labels = labelsAt;
  weights = weightsAt;
  totals = totalsAt;
  found = foundAt;
  words = work;
  residuals = words + 16 * wordCountOf(rows);
  wholeTerms = residuals + 8 * rows;
  left = wholeTerms + 8 * (rows + 1);
  classTerms = left + 8 * classes;
  members = classTerms + 8 * classes;
  sorted = members + 4 * rows;
  spare = sorted + 4 * rows;
  ranks = spare + 4 * rows;
  memory.fill(words, 0, residuals - words);
  if (isEntropy) for (let x = 0; x <= rows; x++) setF64(wholeTerms, x, xLogX(x));
  for (let column = 0; column < width; column++)
    rankColumn(columnOf(values, column), rows, columnOf(ranks, column), sorted, spare);
}

function columnOf(table: usize, column: i32): usize {
  return table + (((column * rowCount) as usize) << 2);
}

function valueAt(column: usize, place: i32): f64 {
  return load<f32>(column + ((i32At(sorted, place) as usize) << 2));
}

/** Makes the rows that have weight the root, and counts them. */
export function plant(): i32 {
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    setI32(members, count, row);
    count += (f64At(weights, row) > 0) as i32;
  }
  return count;
}

/** Fills `totals`. Returns the class of a pure node, else -1. */
export function tally(start: i32, end: i32): i32 {
  const rows = members + (start << 2);
  const first = i32At(labels, i32At(rows, 0));
  let weight: f64 = 0;
  let differing = 0;
  for (let label = 0; label < classCount; label++) setF64(totals, label, 0);
  for (let i = 0; i < end - start; i++) {
    const row = i32At(rows, i);
    const label = i32At(labels, row);
    setF64(totals, label, f64At(totals, label) + f64At(weights, row));
    weight += f64At(weights, row);
    differing |= label ^ first;
  }
  nodeRows = rows;
  nodeSize = end - start;
  nodeWeight = weight;
  if (differing === 0) return first;
  hasTwoClasses = !isEntropy && prepareTwoClasses(first);
  gainToBeat = -1;
  setF64(found, 0, -1);
  return -1;
}

/** With two classes in a node, Gini impurity is twice the variance of the indicator of either. */
function prepareTwoClasses(first: i32): bool {
  let present = 0;
  for (let label = 0; label < classCount; label++) {
    present += (f64At(totals, label) > 0) as i32;
    // Not divided by the weight, so that whole weights give exact sums.
    setF64(left, label, (label === first ? nodeWeight : 0) - f64At(totals, first));
  }
  if (present > 2) return false;
  for (let i = 0; i < nodeSize; i++) {
    const row = i32At(nodeRows, i);
    setF64(residuals, row, f64At(weights, row) * f64At(left, i32At(labels, row)));
  }
  return true;
}

/** Puts the column's best split into `found` if it beats those tried since the tally. Returns 0 if the column is constant. */
export function tryColumn(column: i32): i32 {
  const size = nodeSize;
  const wordCount = wordCountOf(rowCount);
  if (size * (size as i64) < 8 * wordCount) sortFew(columnOf(ranks, column), nodeRows, size, spare, sorted);
  else sortMany(columnOf(ranks, column), nodeRows, size, words, wordCount, spare, sorted);
  const own = columnOf(values, column);
  if (valueAt(own, 0) === valueAt(own, size - 1)) return 0;
  const at = hasTwoClasses ? scanTwoClasses(own) : isEntropy ? scanEntropy(own) : scanGini(own);
  if (at < 0) return 1;
  setF64(found, 0, column);
  setF64(found, 1, (valueAt(own, at) + valueAt(own, at + 1)) / 2);
  setF64(found, 2, i32At(columnOf(ranks, column), i32At(sorted, at)));
  setF64(found, 3, max(0, gainToBeat));
  gainToBeat += TIE_MARGIN * nodeWeight;
  return 1;
}

/** Moves the rows up to `rank` to the front, and returns where the others begin. */
export function partition(start: i32, end: i32, column: i32, rank: i32): i32 {
  const own = columnOf(ranks, column);
  const rows = members;
  let middle = start;
  for (let i = start; i < end; i++) {
    // Swaps always, because a branch here cannot be predicted.
    const row = i32At(rows, i);
    setI32(rows, i, i32At(rows, middle));
    setI32(rows, middle, row);
    middle += (i32At(own, row) <= rank) as i32;
  }
  return middle;
}

// Each scan returns the last place on the left of a cut that beats `gainToBeat`, else -1.
// Few cuts do, so only those are checked for leaf size and for equal values on both sides.
// They copy what they read into locals, since a global is fetched anew at each use.

function canCut(column: usize, at: i32): bool {
  return at + 1 >= minLeaf && nodeSize - at > minLeaf && valueAt(column, at) < valueAt(column, at + 1);
}

function scanTwoClasses(column: usize): i32 {
  const order = sorted;
  const weightOf = weights;
  const residualOf = residuals;
  const weight = nodeWeight;
  let best = (gainToBeat * weight) / 2;
  let bestAt = -1;
  let leftWeight: f64 = 0;
  let sum: f64 = 0;
  for (let i = 0, last = nodeSize - 1; i < last; i++) {
    const row = i32At(order, i);
    leftWeight += f64At(weightOf, row);
    sum += f64At(residualOf, row);
    const product = leftWeight * (weight - leftWeight);
    if (sum * sum > best * product && inline.always(canCut(column, i))) {
      best = (sum * sum) / product;
      bestAt = i;
    }
  }
  if (bestAt >= 0) gainToBeat = (2 * best) / weight;
  return bestAt;
}

function scanGini(column: usize): i32 {
  const order = sorted;
  const weightOf = weights;
  const labelOf = labels;
  const leftOf = left;
  const totalOf = totals;
  const weight = nodeWeight;
  let rightSquares: f64 = 0;
  for (let label = 0; label < classCount; label++) {
    setF64(leftOf, label, 0);
    rightSquares += f64At(totalOf, label) * f64At(totalOf, label);
  }
  const unsplit = rightSquares / weight;
  let best = gainToBeat + unsplit;
  let bestAt = -1;
  let leftSquares: f64 = 0;
  let leftWeight: f64 = 0;
  for (let i = 0, last = nodeSize - 1; i < last; i++) {
    const row = i32At(order, i);
    const label = i32At(labelOf, row);
    const moved = f64At(weightOf, row);
    const before = f64At(leftOf, label);
    const step = 2 * before + moved;
    setF64(leftOf, label, before + moved);
    leftSquares += moved * step;
    rightSquares += moved * (step - 2 * f64At(totalOf, label));
    leftWeight += moved;
    const rightWeight = weight - leftWeight;
    const purity = leftSquares * rightWeight + rightSquares * leftWeight;
    if (purity > best * leftWeight * rightWeight && inline.always(canCut(column, i))) {
      best = purity / (leftWeight * rightWeight);
      bestAt = i;
    }
  }
  if (bestAt >= 0) gainToBeat = best - unsplit;
  return bestAt;
}

function scanEntropy(column: usize): i32 {
  for (let label = 0; label < classCount; label++) {
    setF64(left, label, 0);
    setF64(classTerms, label, term(f64At(totals, label)));
  }
  const margin = TIE_MARGIN * nodeWeight;
  let bestAt = -1;
  let sum = term(nodeWeight);
  let leftWeight: f64 = 0;
  for (let i = 0; i < nodeSize - 1; i++) {
    const row = i32At(sorted, i);
    const label = i32At(labels, row);
    const moved = f64At(left, label) + f64At(weights, row);
    setF64(left, label, moved);
    leftWeight += f64At(weights, row);
    const classTerm = term(moved) + term(f64At(totals, label) - moved);
    sum += classTerm - f64At(classTerms, label);
    setF64(classTerms, label, classTerm);
    const gain = sum - term(leftWeight) - term(nodeWeight - leftWeight);
    if (gain > gainToBeat + margin && canCut(column, i)) {
      gainToBeat = gain;
      bestAt = i;
    }
  }
  return bestAt;
}

function xLogX(x: f64): f64 {
  return x > 0 ? x * Math.log(x) : 0;
}

function term(x: f64): f64 {
  const whole = x as i32;
  return (whole as f64) === x && whole >= 0 ? f64At(wholeTerms, whole) : xLogX(x);
}
