// Of one series of samples.

/** Four sums, so that no addition waits for the one before. */
export function totalOf(values: ArrayLike<number>): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = 0;
  for (; i + 3 < values.length; i += 4) {
    s0 += values[i];
    s1 += values[i + 1];
    s2 += values[i + 2];
    s3 += values[i + 3];
  }
  for (; i < values.length; i++) s0 += values[i];
  return s0 + s1 + s2 + s3;
}

export function meanOf(values: ArrayLike<number>): number {
  return totalOf(values) / values.length;
}

/** Over the first `length` values, likewise in four sums. */
export function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) s0 += a[i] * b[i];
  return s0 + s1 + s2 + s3;
}

/** The variance is divided by n. The kurtosis is Pearson's: 3 for a normal distribution. */
export function momentsOf(
  values: ArrayLike<number>,
): Record<'mean' | 'variance' | 'skewness' | 'kurtosis', number> {
  const { length } = values;
  const mean = meanOf(values);
  let squares = 0;
  let cubes = 0;
  let fourths = 0;
  for (let i = 0; i < length; i++) {
    const deviation = values[i] - mean;
    const square = deviation * deviation;
    squares += square;
    cubes += square * deviation;
    fourths += square * square;
  }
  const variance = squares / length;
  return {
    mean,
    variance,
    skewness: cubes / length / variance ** 1.5,
    kurtosis: fourths / length / variance ** 2,
  };
}

/** Divided by n, or by n − 1 if `ddof` is 1. */
export function varianceOf(values: ArrayLike<number>, ddof: 0 | 1 = 0): number {
  return (momentsOf(values).variance * values.length) / (values.length - ddof);
}

export function extremesOf(values: ArrayLike<number>): { min: number; max: number } {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    // Most values are no new extreme, and comparing is several times faster than `Math.min`.
    if (value >= min && value <= max) continue;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return { min, max };
}

export function peakToPeak(values: ArrayLike<number>): number {
  const { min, max } = extremesOf(values);
  return max - min;
}

/** Whether the values span less than `span`. The first two nearly always settle it. */
export function staysWithin(values: Float64Array, span: number): boolean {
  return !(Math.abs(values[1] - values[0]) >= span) && peakToPeak(values) < span;
}

/** With linear interpolation, as NumPy's default. */
export function quantileOf(values: ArrayLike<number>, share: number): number {
  const sorted = new Float64Array(values).sort();
  const position = share * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

export function centred(values: Float64Array): Float64Array {
  const mean = meanOf(values);
  const result = values.slice();
  for (let i = 0; i < result.length; i++) result[i] -= mean;
  return result;
}

/** Pearson's r; NaN if either is constant. */
export function correlationOf(a: Float64Array, b: Float64Array): number {
  const [x, y] = [centred(a), centred(b)];
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

export function differences(values: Float64Array): Float64Array {
  const result = new Float64Array(values.length - 1);
  for (let i = 0; i < result.length; i++) result[i] = values[i + 1] - values[i];
  return result;
}
