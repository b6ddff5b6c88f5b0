/**
 * The indices of the samples to draw in `columnCount` columns of pixels: each column's lowest and highest in their order
 * of time, so that no peak is lost, and its first lost sample, so that the line breaks there.
 */
export function extremeIndices(samples: Float32Array, columnCount: number): Uint32Array {
  const kept = new Uint32Array(3 * columnCount);
  let count = 0;
  for (let column = 0, i = 0; column < columnCount; column++) {
    const end = Math.ceil(((column + 1) * samples.length) / columnCount);
    let lowest = -1;
    let highest = -1;
    let lost = -1;
    for (; i < end; i++) {
      const value = samples[i];
      if (Number.isNaN(value)) lost = lost < 0 ? i : lost;
      else if (lowest < 0) lowest = highest = i;
      else if (value < samples[lowest]) lowest = i;
      else if (value > samples[highest]) highest = i;
    }
    const first = count;
    if (lowest >= 0) kept[count++] = Math.min(lowest, highest);
    if (lowest !== highest) kept[count++] = Math.max(lowest, highest);
    if (lost >= 0) {
      kept[count++] = lost;
      kept.subarray(first, count).sort();
    }
  }
  return kept.subarray(0, count);
}
