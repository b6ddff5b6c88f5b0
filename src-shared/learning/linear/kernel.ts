import { addScaled, dotWithEach, fastDot, weightedSum } from './algebra.ts';

const CACHE_BYTES = 200e6;
/** With fewer columns, computing an entry is quicker than fetching its mirror image from far memory. */
const MIRROR_FROM_COLUMNS = 100;

/** The kernel matrix, by rows on demand. A full cache drops the row unused for longest. */
export class KernelMatrix {
  readonly diagonal: Float64Array;
  private readonly points: Float64Array[];
  /** Null for the linear kernel. */
  private readonly gamma: number | null;
  private readonly norms: Float64Array;
  private readonly cached: (Float32Array | null)[];
  private readonly lastUse: Float64Array;
  private clock = 0;
  private room: number;

  constructor(points: Float64Array[], gamma: number | null, cacheBytes = CACHE_BYTES) {
    this.points = points;
    this.gamma = gamma;
    this.norms = Float64Array.from(points, (point) => fastDot(point, point));
    this.diagonal = this.norms.map((norm) => (gamma === null ? Math.fround(norm) : 1));
    this.cached = points.map(() => null);
    this.lastUse = new Float64Array(points.length).fill(Infinity);
    this.room = Math.max(2, Math.floor(cacheBytes / (4 * points.length)));
  }

  /** The two rows asked for last stay valid. */
  row(i: number): Float32Array {
    const row = this.cached[i] ?? this.compute(i);
    this.lastUse[i] = this.clock++;
    return row;
  }

  /** The matrix times `factors`. */
  times(factors: Float64Array): Float64Array {
    if (this.gamma === null) return dotWithEach(this.points, weightedSum(this.points, factors));
    const total = new Float64Array(factors.length);
    const widened = new Float64Array(factors.length);
    for (let i = 0; i < factors.length; i++) {
      if (factors[i] === 0) continue;
      widened.set(this.row(i));
      addScaled(total, widened, factors[i]);
    }
    return total;
  }

  private compute(i: number): Float32Array {
    const { points, gamma, norms, cached } = this;
    const row = this.emptyRow();
    const useMirror = points[i].length >= MIRROR_FROM_COLUMNS;
    for (let j = 0; j < points.length; j++) {
      const mirror = useMirror ? cached[j] : null;
      if (mirror !== null) row[j] = mirror[i];
      else {
        const product = fastDot(points[i], points[j]);
        row[j] = gamma === null ? product : Math.exp(-gamma * (norms[i] + norms[j] - 2 * product));
      }
    }
    return (cached[i] = row);
  }

  private emptyRow(): Float32Array {
    const { cached, lastUse } = this;
    if (this.room-- > 0) return new Float32Array(cached.length);
    let oldest = 0;
    for (let j = 1; j < cached.length; j++) if (lastUse[j] < lastUse[oldest]) oldest = j;
    const row = cached[oldest]!;
    cached[oldest] = null;
    lastUse[oldest] = Infinity;
    return row;
  }
}
