// Of one series of samples.

export function totalOf(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function meanOf(values: ArrayLike<number>): number {
  return totalOf(values) / values.length;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The mean of the deviations from the mean, to a power. */
function centralMoment(values: ArrayLike<number>, order: 2 | 3 | 4): number {
  const mean = meanOf(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - mean;
    total += deviation * deviation * (order === 2 ? 1 : order === 3 ? deviation : deviation * deviation);
  }
  return total / values.length;
}

/** Divided by n, or by n − 1 if `ddof` is 1. */
export function varianceOf(values: ArrayLike<number>, ddof: 0 | 1 = 0): number {
  return (centralMoment(values, 2) * values.length) / (values.length - ddof);
}

export function skewnessOf(values: ArrayLike<number>): number {
  return centralMoment(values, 3) / centralMoment(values, 2) ** 1.5;
}

/** Pearson's: 3 for a normal distribution. */
export function kurtosisOf(values: ArrayLike<number>): number {
  return centralMoment(values, 4) / centralMoment(values, 2) ** 2;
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
