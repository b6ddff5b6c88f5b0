import { range } from '../../numbers.ts';
import { dot } from '../../signal/statistics.ts';

export function addScaled(target: Float64Array, source: Float64Array, factor: number): void {
  const length = source.length;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    target[i] += factor * source[i];
    target[i + 1] += factor * source[i + 1];
    target[i + 2] += factor * source[i + 2];
    target[i + 3] += factor * source[i + 3];
  }
  for (; i < length; i++) target[i] += factor * source[i];
}

export function weightedSum(rows: Float64Array[], factors: ArrayLike<number>): Float64Array {
  const total = new Float64Array(rows[0].length);
  for (let i = 0; i < rows.length; i++) if (factors[i] !== 0) addScaled(total, rows[i], factors[i]);
  return total;
}

export function dotWithEach(rows: Float64Array[], vector: Float64Array): Float64Array {
  const products = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) products[i] = dot(rows[i], vector);
  return products;
}

export function transposed(rows: Float64Array[], width = rows[0].length): Float64Array[] {
  const columns = range(width).map(() => new Float64Array(rows.length));
  for (let i = 0; i < rows.length; i++) for (let j = 0; j < width; j++) columns[j][i] = rows[i][j];
  return columns;
}

/** Every row's product with every row, two by two to halve the reading. */
export function gram(rows: Float64Array[]): Float64Array[] {
  const result = rows.map(() => new Float64Array(rows.length));
  for (let i = 0; i < rows.length; i += 2) {
    const nextI = Math.min(i + 1, rows.length - 1);
    for (let j = 0; j <= i; j += 2) {
      const nextJ = Math.min(j + 1, rows.length - 1);
      const a = rows[i];
      const b = rows[nextI];
      const c = rows[j];
      const d = rows[nextJ];
      let ac = 0;
      let ad = 0;
      let bc = 0;
      let bd = 0;
      for (let k = 0; k < a.length; k++) {
        ac += a[k] * c[k];
        ad += a[k] * d[k];
        bc += b[k] * c[k];
        bd += b[k] * d[k];
      }
      result[i][j] = result[j][i] = ac;
      result[i][nextJ] = result[nextJ][i] = ad;
      result[nextI][j] = result[j][nextI] = bc;
      result[nextI][nextJ] = result[nextJ][nextI] = bd;
    }
  }
  return result;
}

export function sigmoid(value: number): number {
  return 1 / (1 + Math.exp(-value));
}

/** ln(1 + eˣ) without overflow. */
export function softplus(value: number): number {
  return Math.max(value, 0) + Math.log1p(Math.exp(-Math.abs(value)));
}
