// Sequential minimal optimisation: Fan, Chen and Lin (2005); Chang and Lin (2011), sections 4 and 5.
// The unknowns are the signed coefficients y α, which makes one update rule serve both classes.
import { UserError } from '../../errors.ts';
import { sum } from '../../numbers.ts';
import { addScaled } from './algebra.ts';
import type { KernelMatrix } from './kernel.ts';

/** The margin of x is Σ coefficients[i] K(x, row i) + bias. */
export interface Solution {
  coefficients: Float64Array;
  bias: number;
}

const TOLERANCE = 1e-3;
const MAX_ITERATIONS = 10_000_000;
const SHRINK_INTERVAL = 200;

class Solver {
  private readonly kernel: KernelMatrix;
  private readonly coefficients: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** Each part keeps its sum: all rows in C-SVC, each class in ν-SVC. */
  private readonly parts: number[][];
  private active: Int32Array[] = [];
  /** The negative gradient, current for active rows only. */
  private readonly pull: Float64Array;
  /** The pull of all rows when the coefficients were `settled`. */
  private readonly settledPull: Float64Array;
  private readonly settled: Float64Array;
  /** Per part, the highest pull of a row that can rise and the lowest of one that can fall. */
  private readonly highest = new Float64Array(2);
  private readonly lowest = new Float64Array(2);
  private readonly rising = new Int32Array(2);

  constructor(
    kernel: KernelMatrix,
    limits: number[],
    start: Float64Array,
    targets: Float64Array,
    parts: number[][],
  ) {
    this.kernel = kernel;
    this.coefficients = start;
    this.lower = Float64Array.from(limits, (limit) => Math.min(0, limit));
    this.upper = Float64Array.from(limits, (limit) => Math.max(0, limit));
    this.parts = parts;
    this.pull = new Float64Array(start.length);
    this.settledPull = targets;
    this.settled = new Float64Array(start.length);
  }

  /** Changes `start` into the optimum, and returns each part's Lagrange multiplier. */
  solve(): number[] {
    let gap = this.activateAll();
    let recheckBelow = 10 * TOLERANCE;
    for (let iteration = 1; gap >= TOLERANCE; iteration++) {
      if (iteration > MAX_ITERATIONS)
        throw new UserError('The SVM does not converge. Lower its cost, or use logistic regression.');
      if (iteration % SHRINK_INTERVAL === 0) this.shrink();
      this.step();
      gap = this.measureGap();
      if (gap < recheckBelow) {
        gap = this.activateAll();
        recheckBelow = TOLERANCE;
      }
    }
    return this.parts.map((_, part) => this.multiplier(part));
  }

  private activateAll(): number {
    addScaled(this.settled, this.coefficients, -1);
    addScaled(this.settledPull, this.kernel.times(this.settled), 1);
    this.settled.set(this.coefficients);
    this.pull.set(this.settledPull);
    this.active = this.parts.map((part) => Int32Array.from(part));
    return this.measureGap();
  }

  private measureGap(): number {
    const { coefficients, lower, upper, pull } = this;
    let gap = -Infinity;
    for (let part = 0; part < this.active.length; part++) {
      const active = this.active[part];
      let highest = -Infinity;
      let lowest = Infinity;
      for (let at = 0; at < active.length; at++) {
        const i = active[at];
        if (pull[i] > highest && coefficients[i] < upper[i]) {
          highest = pull[i];
          this.rising[part] = i;
        }
        if (pull[i] < lowest && coefficients[i] > lower[i]) lowest = pull[i];
      }
      this.highest[part] = highest;
      this.lowest[part] = lowest;
      gap = Math.max(gap, highest - lowest);
    }
    return gap;
  }

  /** Sets aside rows at a bound that are pressed against it. */
  private shrink(): void {
    const { coefficients, lower, upper, pull, highest, lowest } = this;
    this.active = this.active.map((active, part) =>
      active.filter(
        (i) =>
          (coefficients[i] < upper[i] && pull[i] >= lowest[part]) ||
          (coefficients[i] > lower[i] && pull[i] <= highest[part]),
      ),
    );
  }

  /** Raises the most violating row against the partner that gains most by the second-order rule. */
  private step(): void {
    const { coefficients, lower, upper, pull, kernel } = this;
    const { diagonal } = kernel;
    let up = -1;
    let down = -1;
    let bestGain = -1;
    let length = 0;
    for (let part = 0; part < this.active.length; part++) {
      if (this.highest[part] <= this.lowest[part]) continue;
      const active = this.active[part];
      const i = this.rising[part];
      const row = kernel.row(i);
      for (let at = 0; at < active.length; at++) {
        const j = active[at];
        const slope = pull[i] - pull[j];
        if (slope <= 0 || coefficients[j] <= lower[j]) continue;
        let curvature = diagonal[i] + diagonal[j] - 2 * row[j];
        if (curvature < 1e-12) curvature = 1e-12;
        if (slope * slope <= bestGain * curvature) continue;
        length = slope / curvature;
        bestGain = slope * length;
        up = i;
        down = j;
      }
    }
    const roomUp = upper[up] - coefficients[up];
    const roomDown = coefficients[down] - lower[down];
    length = Math.min(length, roomUp, roomDown);
    coefficients[up] = length === roomUp ? upper[up] : coefficients[up] + length;
    coefficients[down] = length === roomDown ? lower[down] : coefficients[down] - length;
    const rowUp = kernel.row(up);
    const rowDown = kernel.row(down);
    for (const active of this.active) {
      for (let at = 0; at < active.length; at++) {
        const i = active[at];
        pull[i] -= length * (rowUp[i] - rowDown[i]);
      }
    }
  }

  private multiplier(part: number): number {
    const { coefficients, lower, upper, pull } = this;
    const free = this.parts[part].filter((i) => coefficients[i] > lower[i] && coefficients[i] < upper[i]);
    const values =
      free.length > 0
        ? free.map((i) => pull[i])
        : [this.highest[part], this.lowest[part]].filter(Number.isFinite);
    return sum(values) / values.length;
  }
}

/** `limits` holds each row's cost, negative for the lower class. `start` lies within them and sums to zero. */
export function solveCostSvc(
  kernel: KernelMatrix,
  limits: number[],
  start: Float64Array = new Float64Array(limits.length),
): Solution {
  const [bias] = new Solver(kernel, limits, start, Float64Array.from(limits, Math.sign), [
    [...limits.keys()],
  ]).solve();
  return { coefficients: start, bias };
}

/** Twice the lighter class's share of the weight. */
export function largestNu(limits: number[]): number {
  return 1 - Math.abs(sum(limits)) / sum(limits.map(Math.abs));
}

/** `limits` holds each row's weight, negative for the lower class. */
export function solveNuSvc(kernel: KernelMatrix, limits: number[], nu: number): Solution {
  const parts = [-1, 1].map((sign) => [...limits.keys()].filter((i) => Math.sign(limits[i]) === sign));
  const coefficients = new Float64Array(limits.length);
  for (const part of parts) {
    let left = (nu * sum(limits.map(Math.abs))) / 2;
    for (const i of part) {
      const taken = Math.min(left, Math.abs(limits[i]));
      coefficients[i] = Math.sign(limits[i]) * taken;
      left -= taken;
    }
  }
  const [below, above] = new Solver(
    kernel,
    limits,
    coefficients,
    new Float64Array(limits.length),
    parts,
  ).solve();
  // If ν is too small for the classes' overlap the margin vanishes, and even its sign is rounding.
  const margin = Math.max((below - above) / 2, TOLERANCE);
  return { coefficients: coefficients.map((value) => value / margin), bias: (below + above) / 2 / margin };
}
