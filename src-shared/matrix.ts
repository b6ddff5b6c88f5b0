// Dense matrices in flat arrays.
import built from '../native/built/matrices.js';
import { Kernel } from './kernel.ts';
import { range } from './numbers.ts';

const kernel = new Kernel(built);

/** Row by row. */
export interface Matrix {
  rows: number;
  columns: number;
  values: Float64Array;
}

/** A view of a matrix. Swapping the two steps transposes it. */
export interface Strided {
  values: Float64Array;
  rowStep: number;
  columnStep: number;
}

export function byRows(values: Float64Array, width: number): Strided {
  return { values, rowStep: width, columnStep: 1 };
}

export function transposed(values: Float64Array, width: number): Strided {
  return { values, rowStep: 1, columnStep: width };
}

/** Overwrites `out` (height × width) with left (height × depth) times right (depth × width). */
export function multiply(
  left: Strided,
  right: Strided,
  out: Float64Array,
  height: number,
  depth: number,
  width: number,
): void {
  const product = kernel.clear().reserve(8 * height * width);
  kernel.run.multiply(
    kernel.put(left.values.subarray(0, height * depth)),
    left.rowStep,
    left.columnStep,
    kernel.put(right.values.subarray(0, depth * width)),
    right.rowStep,
    right.columnStep,
    product,
    height,
    depth,
    width,
    kernel.reserve(8 * depth * (height + 3 + width + 3)),
  );
  out.set(kernel.view(Float64Array, product, height * width));
}

export function matrixOf(
  rows: number,
  columns: number,
  valueAt: (row: number, column: number) => number,
): Matrix {
  const values = new Float64Array(rows * columns);
  for (let row = 0, at = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) values[at++] = valueAt(row, column);
  return { rows, columns, values };
}

export function square(values: Float64Array): Matrix {
  const size = Math.round(Math.sqrt(values.length));
  return { rows: size, columns: size, values };
}

/** A view. */
export function rowOf({ columns, values }: Matrix, row: number): Float64Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

export function product(left: Matrix, right: Matrix): Matrix {
  const { rows, columns: depth } = left;
  const { columns } = right;
  const values = new Float64Array(rows * columns);
  multiply(byRows(left.values, depth), byRows(right.values, columns), values, rows, depth, columns);
  return { rows, columns, values };
}

/** A Bᵀ. */
export function timesTransposed(left: Matrix, right: Matrix): Matrix {
  const { rows, columns: depth } = left;
  const values = new Float64Array(rows * right.rows);
  multiply(byRows(left.values, depth), transposed(right.values, depth), values, rows, depth, right.rows);
  return { rows, columns: right.rows, values };
}

/** Aᵀ B. */
export function transposedTimes(left: Matrix, right: Matrix): Matrix {
  const { rows: depth, columns: rows } = left;
  const { columns } = right;
  const values = new Float64Array(rows * columns);
  multiply(transposed(left.values, rows), byRows(right.values, columns), values, rows, depth, columns);
  return { rows, columns, values };
}

export function scaleRows({ rows, columns, values }: Matrix, factors: ArrayLike<number>): Matrix {
  const scaled = new Float64Array(values.length);
  for (let row = 0, at = 0; row < rows; row++)
    for (const end = at + columns; at < end; at++) scaled[at] = values[at] * factors[row];
  return { rows, columns, values: scaled };
}

/** A S Aᵀ, exactly symmetric, for each of one or more symmetric matrices S that lie end to end. */
export function congruent({ rows, columns, values }: Matrix, symmetric: Float64Array): Float64Array {
  const count = symmetric.length / (columns * columns);
  const out = kernel.clear().reserve(8 * count * rows * rows);
  const room = kernel.reserve(8 * 3 * (Math.max(rows, columns) + 3) * columns);
  kernel.run.congruent(kernel.put(values), rows, columns, kernel.put(symmetric), count, out, room);
  return kernel.view(Float64Array, out, count * rows * rows).slice();
}

/** Not finite if the matrix is singular. */
export function inverse({ rows, values }: Matrix): Matrix {
  const out = kernel.clear().reserve(values.byteLength);
  kernel.run.invert(kernel.put(values), rows, out);
  return square(kernel.view(Float64Array, out, values.length).slice());
}

/** Of a symmetric matrix, smallest first, with a row of `vectors` for each. All NaN if any value is not finite. */
export function eigenpairs(symmetric: Float64Array): { values: number[]; vectors: Matrix } {
  const vectors = square(new Float64Array(symmetric.length));
  const size = vectors.rows;
  const valuesAt = kernel.clear().reserve(8 * size);
  const [vectorsAt, work] = [kernel.reserve(symmetric.byteLength), kernel.reserve(16 * size)];
  if (!kernel.run.diagonalise(kernel.put(symmetric), size, valuesAt, vectorsAt, work)) {
    vectors.values.fill(NaN);
    return { values: range(size).fill(NaN), vectors };
  }
  const values = kernel.view(Float64Array, valuesAt, size);
  const order = range(size).sort((a, b) => values[a] - values[b]);
  order.forEach((from, to) =>
    vectors.values.set(kernel.view(Float64Array, vectorsAt + 8 * from * size, size), to * size),
  );
  return { values: order.map((k) => values[k]), vectors };
}
