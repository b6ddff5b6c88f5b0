/** Cubic splines through up to `capacity` knots. It keeps its memory, since sifting draws thousands of them. */
export class Spline {
  readonly #positions: Float64Array;
  readonly #values: Float64Array;
  readonly #slopes: Float64Array;
  readonly #uppers: Float64Array;
  #count = 0;

  constructor(capacity: number) {
    this.#positions = new Float64Array(capacity);
    this.#values = new Float64Array(capacity);
    this.#slopes = new Float64Array(capacity);
    this.#uppers = new Float64Array(capacity);
  }

  clear(): void {
    this.#count = 0;
  }

  /** Positions must rise. */
  addKnot(position: number, value: number): void {
    this.#positions[this.#count] = position;
    this.#values[this.#count++] = value;
  }

  /** Whether no knot has the opposite sign. */
  keepsSign(sign: 1 | -1): boolean {
    for (let k = 0; k < this.#count; k++) if (sign * this.#values[k] < 0) return false;
    return true;
  }

  /** Writes its values at 0, 1, 2 and so on. It needs three knots, and they must span those positions. */
  sampleInto(out: Float64Array): void {
    this.#solveSlopes();
    const x = this.#positions;
    const y = this.#values;
    const slopes = this.#slopes;
    for (let k = 0, i = 0; k < this.#count - 1; k++) {
      const start = x[k];
      const perWidth = 1 / (x[k + 1] - start);
      const secant = (y[k + 1] - y[k]) * perWidth;
      const square = (3 * secant - 2 * slopes[k] - slopes[k + 1]) * perWidth;
      const cube = (slopes[k] + slopes[k + 1] - 2 * secant) * perWidth * perWidth;
      for (const last = Math.min(out.length - 1, x[k + 1]); i <= last; i++) {
        const t = i - start;
        out[i] = y[k] + t * (slopes[k] + t * (square + t * cube));
      }
    }
  }

  /** Ends are not-a-knot (de Boor 1978), or natural if three knots leave that undetermined. */
  #solveSlopes(): void {
    const x = this.#positions;
    const y = this.#values;
    const slopes = this.#slopes;
    const uppers = this.#uppers;
    const last = this.#count - 1;
    [uppers[0], slopes[0]] = this.#endEquation(0, 1);
    for (let k = 1; k < last; k++) {
      const before = x[k] - x[k - 1];
      const after = x[k + 1] - x[k];
      const known = 3 * ((after / before) * (y[k] - y[k - 1]) + (before / after) * (y[k + 1] - y[k]));
      const perPivot = 1 / (2 * (before + after) - after * uppers[k - 1]);
      uppers[k] = before * perPivot;
      slopes[k] = (known - after * slopes[k - 1]) * perPivot;
    }
    const [lower, known] = this.#endEquation(last, -1);
    slopes[last] = (known - lower * slopes[last - 1]) / (1 - lower * uppers[last - 1]);
    for (let k = last - 1; k >= 0; k--) slopes[k] -= uppers[k] * slopes[k + 1];
  }

  /** The slope at an end plus `weight` times the next one equals `known`. */
  #endEquation(end: number, inward: 1 | -1): [weight: number, known: number] {
    const x = this.#positions;
    const y = this.#values;
    const next = end + inward;
    const outer = x[next] - x[end];
    const outerSecant = (y[next] - y[end]) / outer;
    if (this.#count === 3) return [0.5, 1.5 * outerSecant];
    const inner = x[next + inward] - x[next];
    const innerSecant = (y[next + inward] - y[next]) / inner;
    const both = outer + inner;
    return [both / inner, ((outer + 2 * both) * outerSecant + (outer * outer * innerSecant) / inner) / both];
  }
}
