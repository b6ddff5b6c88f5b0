// Features relative to one person's own reference epochs. No label is used.
import { range } from '../numbers.ts';
import { isPositiveDefinite, riemannianMean, tangentMap } from '../signal/riemann.ts';
import { quantileOf } from '../signal/statistics.ts';
import type { Column } from './feature.ts';

const COVARIANCE = 'covariance.';

/** The columns of one band's covariance matrix, and where each lies in it. */
interface Block {
  size: number;
  cells: { column: number; a: number; b: number }[];
}

const isCovariance = ({ name }: Column): boolean => name.startsWith(COVARIANCE);

/** A tangent column keeps the name of its pair, but depends on all channels. */
export function relativeColumns(columns: readonly Column[]): Column[] {
  return columns.map((column) =>
    isCovariance(column)
      ? { ...column, name: `tangent.${column.name.slice(COVARIANCE.length)}`, unit: '1', channels: [] }
      : { ...column, name: `relative-${column.name}` },
  );
}

function blocksOf(columns: readonly Column[]): Block[] {
  const found = range(columns.length).filter((column) => isCovariance(columns[column]));
  return [...Map.groupBy(found, (column) => columns[column].band)].map(([band, members]) => {
    const names = [...new Set(members.flatMap((column) => columns[column].channels))];
    if (members.length !== (names.length * (names.length + 1)) / 2)
      throw new Error(`The covariance columns of the ${band} band are not one whole matrix.`);
    const cells = members.map((column) => {
      const [a, b = a] = columns[column].channels.map((name) => names.indexOf(name));
      return { column, a, b };
    });
    return { size: names.length, cells };
  });
}

/** Null unless it is positive definite. */
function matrixOf({ size, cells }: Block, row: Float64Array): Float64Array | null {
  const matrix = new Float64Array(size * size);
  for (const { column, a, b } of cells) matrix[a * size + b] = matrix[b * size + a] = row[column];
  return isPositiveDefinite(matrix) ? matrix : null;
}

/**
 * Covariances go to the tangent space at the reference's Riemannian mean, and other columns lose its median.
 * What is undefined in a reference row is left out. What is undefined in all of them, or in the row itself, is NaN.
 */
export function relativeTo(
  columns: readonly Column[],
  referenceRows: readonly Float64Array[],
): (row: Float64Array) => Float64Array {
  const medians = Float64Array.from(columns, (column, index) => {
    if (isCovariance(column)) return NaN;
    const values = referenceRows.map((row) => row[index]).filter(Number.isFinite);
    return values.length === 0 ? NaN : quantileOf(values, 0.5);
  });
  const spaces = blocksOf(columns).flatMap((block) => {
    const matrices = referenceRows.map((row) => matrixOf(block, row)).filter((matrix) => matrix !== null);
    return matrices.length === 0 ? [] : [{ block, toTangent: tangentMap(riemannianMean(matrices)) }];
  });
  return (row) => {
    const relative = row.map((value, column) => value - medians[column]);
    for (const { block, toTangent } of spaces) {
      const matrix = matrixOf(block, row);
      if (!matrix) continue;
      const tangent = toTangent(matrix);
      // An entry off the diagonal stands for two, and √2 keeps the length of the whole.
      for (const { column, a, b } of block.cells) {
        const value = tangent[a * block.size + b] * (a === b ? 1 : Math.SQRT2);
        relative[column] = Number.isFinite(value) ? value : NaN;
      }
    }
    return relative;
  };
}
