/** A matrix in a flat array. Swapping the two steps transposes it. */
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

/**
 * Overwrites `out` (height × width) with left (height × depth) times right (depth × width).
 * Tiles of 4 × 4 use each loaded value four times. One that overhangs repeats the last row or column.
 */
// prettier-ignore
export function multiply(
  left: Strided, right: Strided, out: Float64Array, height: number, depth: number, width: number,
): void {
  const a = left.values, aRow = left.rowStep | 0, aStep = left.columnStep | 0;
  const b = right.values, bColumn = right.columnStep | 0, bStep = right.rowStep | 0;
  for (let i0 = 0; i0 < height; i0 += 4) {
    const i1 = Math.min(i0 + 1, height - 1), i2 = Math.min(i0 + 2, height - 1), i3 = Math.min(i0 + 3, height - 1);
    const a1 = (i1 - i0) * aRow, a2 = (i2 - i0) * aRow, a3 = (i3 - i0) * aRow;
    for (let j0 = 0; j0 < width; j0 += 4) {
      const j1 = Math.min(j0 + 1, width - 1), j2 = Math.min(j0 + 2, width - 1), j3 = Math.min(j0 + 3, width - 1);
      const b1 = (j1 - j0) * bColumn, b2 = (j2 - j0) * bColumn, b3 = (j3 - j0) * bColumn;
      let s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
      let s20 = 0, s21 = 0, s22 = 0, s23 = 0, s30 = 0, s31 = 0, s32 = 0, s33 = 0;
      // `| 0` spares the overflow checks.
      for (let k = 0, p = i0 * aRow, q = j0 * bColumn; k < depth; k++, p = (p + aStep) | 0, q = (q + bStep) | 0) {
        const y0 = b[q], y1 = b[(q + b1) | 0], y2 = b[(q + b2) | 0], y3 = b[(q + b3) | 0];
        let x = a[p];        s00 += x * y0; s01 += x * y1; s02 += x * y2; s03 += x * y3;
        x = a[(p + a1) | 0]; s10 += x * y0; s11 += x * y1; s12 += x * y2; s13 += x * y3;
        x = a[(p + a2) | 0]; s20 += x * y0; s21 += x * y1; s22 += x * y2; s23 += x * y3;
        x = a[(p + a3) | 0]; s30 += x * y0; s31 += x * y1; s32 += x * y2; s33 += x * y3;
      }
      let at = i0 * width; out[at + j0] = s00; out[at + j1] = s01; out[at + j2] = s02; out[at + j3] = s03;
      at = i1 * width;     out[at + j0] = s10; out[at + j1] = s11; out[at + j2] = s12; out[at + j3] = s13;
      at = i2 * width;     out[at + j0] = s20; out[at + j1] = s21; out[at + j2] = s22; out[at + j3] = s23;
      at = i3 * width;     out[at + j0] = s30; out[at + j1] = s31; out[at + j2] = s32; out[at + j3] = s33;
    }
  }
}
