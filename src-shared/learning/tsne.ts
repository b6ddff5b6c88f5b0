// Exact t-SNE (van der Maaten and Hinton 2008). Time grows with the square of the rows.
import { gaussian, type Random } from '../random.ts';
import { squaredDistance } from './classifier.ts';

const PERPLEXITY = 30;
const PHASES = [
  { steps: 250, exaggeration: 12, momentum: 0.5 },
  { steps: 750, exaggeration: 1, momentum: 0.8 },
];

/** How likely a row is to pick each other row, by a Gaussian that is as wide as the perplexity asks. */
function neighbourShares(distances: Float64Array, perplexity: number): Float64Array {
  const nearest = Math.min(...distances);
  const shares = new Float64Array(distances.length);
  let [low, high, precision, total] = [0, Infinity, 1, 0];
  // Among duplicates no width gives the perplexity, so the search must end by itself.
  for (let step = 0; step < 100; step++) {
    let weighted = 0;
    total = 0;
    for (let i = 0; i < shares.length; i++) {
      total += shares[i] = Math.exp(precision * (nearest - distances[i]));
      weighted += shares[i] * (distances[i] - nearest);
    }
    const excess = Math.log(total / perplexity) + (precision * weighted) / total;
    if (Math.abs(excess) < 1e-5) break;
    if (excess > 0) low = precision;
    else high = precision;
    precision = high === Infinity ? 2 * precision : (low + high) / 2;
  }
  return shares.map((share) => share / total);
}

/** The joint probability of each pair, in the order of the lower triangle. Each pair counts twice toward 1. */
export function affinities(rows: readonly Float64Array[]): Float64Array {
  const count = rows.length;
  const pairAt = (i: number, j: number): number => (i > j ? (i * (i - 1)) / 2 + j : (j * (j - 1)) / 2 + i);
  const distances = new Float64Array((count * (count - 1)) / 2);
  for (let i = 1, pair = 0; i < count; i++)
    for (let j = 0; j < i; j++) distances[pair++] = squaredDistance(rows[i], rows[j]);

  const perplexity = Math.max(1, Math.min(PERPLEXITY, (count - 1) / 3));
  const joint = new Float64Array(distances.length);
  for (let i = 0; i < count; i++) {
    const pairs = new Int32Array(count - 1).map((_, other) => pairAt(i, other < i ? other : other + 1));
    const shares = neighbourShares(
      Float64Array.from(pairs, (pair) => distances[pair]),
      perplexity,
    );
    pairs.forEach((pair, other) => (joint[pair] += shares[other] / (2 * count)));
  }
  return joint;
}

/** Of the Kullback–Leibler divergence, at points given as x and y in turn. */
export function gradientAt(points: Float64Array, joint: Float64Array, exaggeration: number): Float64Array {
  // Pull and push are summed apart, since the push's divisor is only known after the last pair.
  const pull = new Float64Array(points.length);
  const push = new Float64Array(points.length);
  let total = 0;
  for (let i = 2, pair = 0; i < points.length; i += 2) {
    const x = points[i];
    const y = points[i + 1];
    let pullX = 0;
    let pullY = 0;
    let pushX = 0;
    let pushY = 0;
    for (let j = 0; j < i; j += 2) {
      const dx = x - points[j];
      const dy = y - points[j + 1];
      const kernel = 1 / (1 + dx * dx + dy * dy);
      const attraction = joint[pair++] * kernel;
      const repulsion = kernel * kernel;
      total += kernel;
      pullX += attraction * dx;
      pullY += attraction * dy;
      pushX += repulsion * dx;
      pushY += repulsion * dy;
      pull[j] -= attraction * dx;
      pull[j + 1] -= attraction * dy;
      push[j] -= repulsion * dx;
      push[j + 1] -= repulsion * dy;
    }
    pull[i] = pullX;
    pull[i + 1] = pullY;
    push[i] = pushX;
    push[i + 1] = pushY;
  }
  for (let i = 0; i < pull.length; i++) pull[i] = 4 * (exaggeration * pull[i] - push[i] / (2 * total));
  return pull;
}

/** A point in the plane for each row. The rows are z-scored and finite, and no more than about 500. */
export function tsne(rows: readonly Float64Array[], random: Random): [number, number][] {
  if (rows.length < 2) return rows.map(() => [0, 0]);
  const joint = affinities(rows);
  const points = new Float64Array(2 * rows.length);
  for (const { steps, exaggeration, momentum } of PHASES) {
    // Without clear clusters, exaggeration draws all rows into one point, which they could never leave.
    for (let i = 0; i < points.length; i++) points[i] += 1e-4 * gaussian(random);
    // Belkina et al. 2019. The largest rate at which the pull does not overshoot.
    const rate = rows.length / (4 * exaggeration);
    const velocity = new Float64Array(points.length);
    const gains = new Float64Array(points.length).fill(1);
    for (let step = 0; step < steps; step++) {
      const gradient = gradientAt(points, joint, exaggeration);
      for (let i = 0; i < points.length; i++) {
        gains[i] = velocity[i] * gradient[i] < 0 ? gains[i] + 0.2 : Math.max(0.01, gains[i] * 0.8);
        velocity[i] = momentum * velocity[i] - rate * gains[i] * gradient[i];
        points[i] += velocity[i];
      }
    }
  }
  return rows.map((_, row) => [points[2 * row], points[2 * row + 1]]);
}
