import built from '../../../native/built/svm.js';
import { Kernel } from '../../kernel.ts';
import { range } from '../../numbers.ts';
import { dot } from '../../signal/statistics.ts';
import { dotWithEach, weightedSum } from './algebra.ts';

const CACHE_BYTES = 200e6;
/** Points are laid out, and rows computed, this many at a time. */
const BLOCK = 4;
/** If the whole matrix fits the cache, this many blocks are computed together, which saves reading far memory. */
const BATCH = 32;

/** Holds the newest `KernelMatrix`, and after it the arrays of its solver. */
export const fitting = new Kernel(built);
const scoring = new Kernel(built);

/** Clears the memory for the points, and pads them with zeros to whole blocks. */
function putPoints(memory: typeof fitting, points: readonly ArrayLike<number>[], width: number): number {
  const length = Math.ceil(points.length / BLOCK) * BLOCK * width;
  const address = memory.clear().reserve(8 * length);
  const blocks = memory.view(Float64Array, address, length).fill(0, length - BLOCK * width);
  points.forEach((point, index) => {
    const lane = index % BLOCK;
    for (let column = 0; column < width; column++)
      blocks[(index - lane) * width + column * BLOCK + lane] = point[column];
  });
  return address;
}

/** The kernel matrix, by blocks of rows on demand. A full cache drops the block unused for longest. Only the newest works. */
export class KernelMatrix {
  /** The number of points with their padding. */
  readonly size: number;
  /** An address in `fitting`. */
  readonly diagonal: number;
  /** Null for the linear kernel. */
  readonly gamma: number | null;
  private readonly points: Float64Array[];
  private readonly at: Record<'points' | 'norms' | 'cached' | 'products' | 'total' | 'rows', number>;
  /** The address of each block's rows, or 0. */
  private readonly cached: Int32Array;
  private readonly lastUse: Float64Array;
  private readonly capacity: number;
  private filledCount = 0;
  private clock = 0;

  constructor(points: Float64Array[], gamma: number | null, cacheBytes = CACHE_BYTES) {
    const blockCount = Math.ceil(points.length / BLOCK);
    const size = (this.size = blockCount * BLOCK);
    this.points = points;
    this.gamma = gamma;
    this.cached = new Int32Array(blockCount);
    this.lastUse = new Float64Array(blockCount).fill(Infinity);
    this.capacity = Math.min(blockCount, Math.max(2, Math.floor(cacheBytes / (4 * BLOCK * size))));
    const norms = new Float64Array(size);
    points.forEach((point, i) => (norms[i] = dot(point, point)));
    this.at = {
      points: putPoints(fitting, points, points[0].length),
      norms: fitting.put(norms),
      cached: fitting.put(this.cached),
      products: fitting.reserve(8 * BLOCK * BLOCK * BATCH),
      total: fitting.reserve(8 * size),
      rows: fitting.reserve(4 * BLOCK * size * this.capacity),
    };
    this.diagonal = fitting.put(norms.map((norm) => (gamma === null ? Math.fround(norm) : 1)));
  }

  /** The address of a row in single precision. The two asked for last stay valid. */
  row(i: number): number {
    const block = Math.floor(i / BLOCK);
    const rows = this.cached[block] || this.compute(block);
    this.lastUse[block] = this.clock++;
    return rows + 4 * this.size * (i % BLOCK);
  }

  /** The matrix times `factors`. */
  times(factors: Float64Array): Float64Array {
    if (this.gamma === null) return dotWithEach(this.points, weightedSum(this.points, factors));
    const total = fitting.view(Float64Array, this.at.total, this.size).fill(0);
    for (let i = 0; i < factors.length; i++)
      if (factors[i] !== 0) fitting.run.addRow(this.at.total, this.row(i), this.size, factors[i]);
    return total.slice(0, factors.length);
  }

  private compute(block: number): number {
    const { at, cached, points, gamma } = this;
    const batch = this.capacity === cached.length ? BATCH : 1;
    const first = block - (block % batch);
    const end = Math.min(first + batch, cached.length);
    // Until the cache is full, these follow one another.
    const rows = range(end - first).map(() => this.emptyRows());
    fitting.view(Int32Array, at.cached, cached.length).set(cached);
    fitting.run.fillRows(
      at.points,
      at.norms,
      cached.length,
      points[0].length,
      gamma ?? 0,
      at.cached,
      first,
      end,
      at.products,
      rows[0],
    );
    cached.set(rows, first);
    return cached[block];
  }

  private emptyRows(): number {
    const { cached, lastUse } = this;
    if (this.filledCount < this.capacity) return this.at.rows + 4 * BLOCK * this.size * this.filledCount++;
    let oldest = 0;
    for (let j = 1; j < cached.length; j++) if (lastUse[j] < lastUse[oldest]) oldest = j;
    const rows = cached[oldest];
    cached[oldest] = 0;
    lastUse[oldest] = Infinity;
    return rows;
  }
}

/** The vectors that `scoring` holds, as several models can be in use in turn. */
let held: { vectors: unknown; points: number; query: number; result: number } | undefined;

/** The RBF kernel of a row with each vector. The result is valid until the next call. */
export function similaritiesTo(
  vectors: readonly ArrayLike<number>[],
  gamma: number,
  row: Float64Array,
): Float64Array {
  if (vectors.length === 0) return new Float64Array(0);
  const width = vectors[0].length;
  const blockCount = Math.ceil(vectors.length / BLOCK);
  if (held?.vectors !== vectors) {
    const points = putPoints(scoring, vectors, width);
    held = {
      vectors,
      points,
      query: scoring.reserve(8 * width),
      result: scoring.reserve(8 * BLOCK * blockCount),
    };
  }
  // A row that is too short gives NaN.
  const query = scoring.view(Float64Array, held.query, width);
  for (let column = 0; column < width; column++) query[column] = row[column];
  scoring.run.compareWithEach(held.points, blockCount, width, gamma, held.query, held.result);
  return scoring.view(Float64Array, held.result, vectors.length);
}
