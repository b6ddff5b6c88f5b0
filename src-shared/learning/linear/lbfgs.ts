import { dot } from '../../signal/statistics.ts';
import { addScaled } from './algebra.ts';

/** Returns the value at `point` and fills `gradient`. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

const MEMORY = 20;
const MAX_ITERATIONS = 2000;
const MAX_HALVINGS = 50;

/** L-BFGS from zero, for convex objectives (Nocedal and Wright 2006, algorithms 7.4 and 3.1). */
export function minimise(objective: Objective, size: number, tolerance: number): Float64Array {
  let point = new Float64Array(size);
  let gradient = new Float64Array(size);
  let value = objective(point, gradient);
  const history: { move: Float64Array; change: Float64Array; curvature: number }[] = [];
  const shares = new Float64Array(MEMORY);
  let scale = 1 / Math.max(1, Math.sqrt(dot(gradient, gradient)));

  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (gradient.every((slope) => Math.abs(slope) <= tolerance)) break;
    const ascent = gradient.slice();
    for (let k = history.length - 1; k >= 0; k--) {
      shares[k] = dot(history[k].move, ascent) / history[k].curvature;
      addScaled(ascent, history[k].change, -shares[k]);
    }
    for (let i = 0; i < size; i++) ascent[i] *= scale;
    for (let k = 0; k < history.length; k++)
      addScaled(ascent, history[k].move, shares[k] - dot(history[k].change, ascent) / history[k].curvature);

    const slope = dot(ascent, gradient);
    const next = new Float64Array(size);
    const nextGradient = new Float64Array(size);
    let nextValue = value;
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const step = 2 ** -halvings;
      next.set(point);
      addScaled(next, ascent, -step);
      nextValue = objective(next, nextGradient);
      if (nextValue <= value - 1e-4 * step * slope) break;
    }
    // A step that lowers nothing means that the minimum is reached, to within rounding.
    if (!(nextValue < value)) break;

    const move = next.slice();
    const change = nextGradient.slice();
    addScaled(move, point, -1);
    addScaled(change, gradient, -1);
    const curvature = dot(move, change);
    if (curvature > 0) {
      if (history.push({ move, change, curvature }) > MEMORY) history.shift();
      scale = curvature / dot(change, change);
    }
    [point, gradient, value] = [next, nextGradient, nextValue];
  }
  return point;
}
