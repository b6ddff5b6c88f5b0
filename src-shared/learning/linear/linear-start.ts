import type { Random } from '../../random.ts';
import { dot } from '../../signal/statistics.ts';
import { addScaled } from './algebra.ts';

const TOLERANCE = 1e-3;
const MAX_VISITS_PER_ROW = 2000;

/**
 * A feasible point near the optimum of a linear C-SVC, from which SMO has little left to do.
 * Dual coordinate descent (Hsieh et al. 2008), with an augmented Lagrangian for the unpenalised bias.
 */
export function linearStart(rows: Float64Array[], limits: number[], random: Random): Float64Array {
  const count = rows.length;
  const coefficients = new Float64Array(count);
  const weights = new Float64Array(rows[0].length);
  const curvatures = Float64Array.from(rows, (row) => dot(row, row) + 1);
  const order = Int32Array.from(rows.keys());
  let activeCount = count;
  let bias = 0;
  let imbalance = 0;
  let lastWorst = Infinity;
  let recheckBelow = 1;

  for (let visits = 0; visits < MAX_VISITS_PER_ROW * count;) {
    const sawAll = activeCount === count;
    visits += activeCount;
    let worst = 0;
    for (let at = 0; at < activeCount; at++) {
      const pick = at + Math.floor(random() * (activeCount - at));
      const i = order[pick];
      order[pick] = order[at];
      order[at] = i;
      const pull = Math.sign(limits[i]) - dot(rows[i], weights) - bias - imbalance;
      const bound = pull > 0 ? Math.max(0, limits[i]) : Math.min(0, limits[i]);
      if (coefficients[i] === bound) {
        if (Math.abs(pull) > lastWorst) {
          order[at--] = order[--activeCount];
          order[activeCount] = i;
        }
        continue;
      }
      worst = Math.max(worst, Math.abs(pull));
      const free = coefficients[i] + pull / curvatures[i];
      const next = pull > 0 ? Math.min(free, bound) : Math.max(free, bound);
      addScaled(weights, rows[i], next - coefficients[i]);
      imbalance += next - coefficients[i];
      coefficients[i] = next;
    }
    bias += imbalance;
    lastWorst = worst;
    if (worst > recheckBelow) continue;
    if (sawAll && worst <= TOLERANCE) break;
    recheckBelow = Math.max(TOLERANCE, worst / 2);
    activeCount = count;
  }

  // The sum must be zero. Rows between their bounds give way first, since that disturbs least.
  for (const boundToo of [false, true]) {
    for (let i = 0; i < count; i++) {
      if (coefficients[i] * imbalance <= 0 || (coefficients[i] === limits[i] && !boundToo)) continue;
      if (boundToo && Math.abs(imbalance) < 1e-9 * Math.abs(limits[i])) break;
      const taken = Math.abs(imbalance) < Math.abs(coefficients[i]) ? imbalance : coefficients[i];
      coefficients[i] -= taken;
      imbalance -= taken;
    }
  }
  return coefficients;
}
