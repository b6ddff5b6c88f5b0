import built from '../../../native/built/networks.js';
import { Kernel } from '../../kernel.ts';

const kernel = new Kernel(built);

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
