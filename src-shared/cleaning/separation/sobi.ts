// Second-order blind identification (Belouchrani et al. 1997).
import { Matrix } from 'ml-matrix';
import { range } from '../../numbers.ts';
import { laggedCovariance, rotated, type Separation, transformed, whiten } from './whiten.ts';

const MAX_SWEEPS = 100;
/** Far below the sampling error of any window. */
const LEAST_ANGLE = 1e-5;

/** Turns two rows or two columns of a flat square matrix. */
function turn(values: Float64Array, p: number, q: number, stride: number, size: number, angle: number): void {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (let k = 0; k < size; k++, p += stride, q += stride) {
    const kept = values[p];
    values[p] = cos * kept + sin * values[q];
    values[q] = cos * values[q] - sin * kept;
  }
}

/** The rotation that makes symmetric matrices most nearly diagonal, by Jacobi angles (Cardoso and Souloumiac 1996). */
function jointRotation(symmetric: readonly Matrix[]): Matrix {
  const size = symmetric[0].rows;
  const matrices = symmetric.map((matrix) => Float64Array.from(matrix.to1DArray()));
  const rotation = Float64Array.from(Matrix.eye(size).to1DArray());
  for (let sweep = 0, turned = true; turned && sweep < MAX_SWEEPS; sweep++) {
    turned = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        let along = 0;
        let across = 0;
        for (const matrix of matrices) {
          const difference = matrix[p * size + p] - matrix[q * size + q];
          const off = 2 * matrix[p * size + q];
          along += difference * difference - off * off;
          across += 2 * difference * off;
        }
        const angle = Math.atan2(across, along) / 4;
        if (Math.abs(angle) < LEAST_ANGLE) continue;
        turned = true;
        turn(rotation, p * size, q * size, 1, size, angle);
        for (const matrix of matrices) {
          turn(matrix, p * size, q * size, 1, size, angle);
          turn(matrix, p, q, size, size, angle);
        }
      }
    }
  }
  return Matrix.from1DArray(size, size, rotation);
}

/** `covariances` are those of the components, at lags 0 to `lagCount`. */
export function sobi(
  channels: readonly Float64Array[],
  lagCount: number,
): (Separation & { covariances: Matrix[] }) | null {
  const white = whiten(channels);
  if (!white) return null;
  const lagged = range(lagCount + 1).map((lag) =>
    transformed(laggedCovariance(channels, lag), white.unmixing),
  );
  const rotation = jointRotation(lagged.slice(1));
  return { ...rotated(white, rotation), covariances: lagged.map((matrix) => transformed(matrix, rotation)) };
}
