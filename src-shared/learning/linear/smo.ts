// Sequential minimal optimisation: Fan, Chen and Lin (2005); Chang and Lin (2011), sections 4 and 5.
// The unknowns are the signed coefficients y α, which makes one update rule serve both classes.
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import { addScaled } from './algebra.ts';
import { fitting, type KernelMatrix } from './kernel.ts';

/** The margin of x is Σ coefficients[i] K(x, row i) + bias. */
export interface Solution {
  coefficients: Float64Array;
  bias: number;
}

const TOLERANCE = 1e-3;
const MAX_ITERATIONS = 10_000_000;
const SHRINK_INTERVAL = 200;

/** An array that both sides use. */
interface Shared<Values> {
  address: number;
  values: Values;
}

class Solver {
  private readonly kernel: KernelMatrix;
  private readonly coefficients: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** Each part keeps its sum: all rows in C-SVC, each class in ν-SVC. */
  private readonly parts: number[][];
  private readonly partOf: Uint8Array;
  /** The first row of each couple that has an active row. */
  private readonly active: Shared<Int32Array>;
  private activeCount = 0;
  /** The negative gradient, current for active rows only. */
  private readonly pull: Shared<Float64Array>;
  /** Per part: 0 for its active rows that can move that way, and infinite for all others. */
  private readonly bars: Record<'rise' | 'fall', Shared<Float64Array>>[];
  /** Two numbers that a search leaves. */
  private readonly found: Shared<Float64Array>;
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
    this.partOf = new Uint8Array(start.length);
    for (const i of parts[1] ?? []) this.partOf[i] = 1;
    // In one piece, since reserving more would empty the views.
    const { size } = kernel;
    let next = fitting.reserve(8 * size * (3 + 2 * parts.length));
    const take = <Values>(Type: Parameters<typeof fitting.view<Values>>[0]): Shared<Values> => {
      const address = next;
      next += 8 * size;
      return { address, values: fitting.view(Type, address, size) };
    };
    this.active = take(Int32Array);
    this.pull = take(Float64Array);
    this.found = take(Float64Array);
    this.bars = parts.map(() => ({ rise: take(Float64Array), fall: take(Float64Array) }));
    this.settledPull = targets;
    this.settled = new Float64Array(start.length);
  }

  /** Changes `start` into the optimum, and returns each part's Lagrange multiplier. */
  solve(): number[] {
    let gap = this.activateAll();
    let recheckBelow = 10 * TOLERANCE;
    // Most RBF problems take fewer steps than they have rows, and then bringing rows back costs more than shrinking saves.
    const shrinkAfter = this.kernel.gamma === null ? 0 : this.coefficients.length;
    for (let iteration = 1; gap >= TOLERANCE; iteration++) {
      if (iteration > MAX_ITERATIONS)
        throw new UserError(say`The SVM does not converge. Lower its cost, or use logistic regression.`);
      if (iteration > shrinkAfter && iteration % SHRINK_INTERVAL === 0) this.shrink();
      this.step();
      gap = this.measureGap();
      if (iteration > shrinkAfter && gap < recheckBelow) {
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
    this.pull.values.fill(0).set(this.settledPull);
    for (const { rise, fall } of this.bars) {
      rise.values.fill(-Infinity);
      fall.values.fill(Infinity);
    }
    this.activeCount = 0;
    for (let i = 0; i < this.coefficients.length; i++) {
      this.setBars(i);
      if (i % 2 === 0) this.active.values[this.activeCount++] = i;
    }
    return this.measureGap();
  }

  private setBars(i: number): void {
    const { rise, fall } = this.bars[this.partOf[i]];
    rise.values[i] = this.coefficients[i] < this.upper[i] ? 0 : -Infinity;
    fall.values[i] = this.coefficients[i] > this.lower[i] ? 0 : Infinity;
  }

  private measureGap(): number {
    const { active, activeCount, pull, bars, found } = this;
    let gap = -Infinity;
    for (let part = 0; part < bars.length; part++) {
      const { rise, fall } = bars[part];
      this.rising[part] = fitting.run.findExtremes(
        active.address,
        activeCount,
        pull.address,
        rise.address,
        fall.address,
        found.address,
      );
      this.highest[part] = found.values[0];
      this.lowest[part] = found.values[1];
      gap = Math.max(gap, found.values[0] - found.values[1]);
    }
    return gap;
  }

  /** Sets aside rows at a bound that are pressed against it. */
  private shrink(): void {
    const active = this.active.values;
    let count = 0;
    for (let at = 0; at < this.activeCount; at++) {
      const i = active[at];
      const firstStays = this.staysActive(i);
      if ((i + 1 < this.coefficients.length && this.staysActive(i + 1)) || firstStays) active[count++] = i;
    }
    this.activeCount = count;
  }

  /** Bars a row that does not. */
  private staysActive(i: number): boolean {
    const part = this.partOf[i];
    const { rise, fall } = this.bars[part];
    const pull = this.pull.values[i];
    if (rise.values[i] === 0 && pull >= this.lowest[part]) return true;
    if (fall.values[i] === 0 && pull <= this.highest[part]) return true;
    rise.values[i] = -Infinity;
    fall.values[i] = Infinity;
    return false;
  }

  /** Raises the most violating row against the partner that gains most by the second-order rule. */
  private step(): void {
    const { coefficients, lower, upper, active, activeCount, pull, bars, found, kernel } = this;
    let up = -1;
    let down = -1;
    found.values[0] = 0;
    for (let part = 0; part < bars.length; part++) {
      if (this.highest[part] <= this.lowest[part]) continue;
      const i = this.rising[part];
      const j = fitting.run.findPartner(
        active.address,
        activeCount,
        pull.address,
        bars[part].fall.address,
        kernel.diagonal,
        kernel.row(i),
        i,
        found.address,
      );
      if (j < 0) continue;
      up = i;
      down = j;
    }
    const roomUp = upper[up] - coefficients[up];
    const roomDown = coefficients[down] - lower[down];
    const length = Math.min(found.values[1], roomUp, roomDown);
    coefficients[up] = length === roomUp ? upper[up] : coefficients[up] + length;
    coefficients[down] = length === roomDown ? lower[down] : coefficients[down] - length;
    this.setBars(up);
    this.setBars(down);
    fitting.run.shiftPull(
      active.address,
      activeCount,
      pull.address,
      kernel.row(up),
      kernel.row(down),
      length,
    );
  }

  private multiplier(part: number): number {
    const { coefficients, lower, upper, pull } = this;
    const free = this.parts[part].filter((i) => coefficients[i] > lower[i] && coefficients[i] < upper[i]);
    const values =
      free.length > 0
        ? free.map((i) => pull.values[i])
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

/** ε-regression. `kernel` holds each row twice: first for its push upwards, and then for its push downwards. */
export function solveSvr(
  kernel: KernelMatrix,
  values: readonly number[],
  cost: number,
  epsilon: number,
): Solution {
  const signs = [...values.map(() => 1), ...values.map(() => -1)];
  const pushes = new Float64Array(signs.length);
  const targets = Float64Array.from(signs, (sign, at) => values[at % values.length] - sign * epsilon);
  const [bias] = new Solver(
    kernel,
    signs.map((sign) => sign * cost),
    pushes,
    targets,
    [[...signs.keys()]],
  ).solve();
  return {
    coefficients: Float64Array.from(values, (_, at) => pushes[at] + pushes[at + values.length]),
    bias,
  };
}
