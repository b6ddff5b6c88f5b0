import { DELAY_SAMPLES, squaredStateDistance, STATE_SPAN } from './embedding.ts';

/**
 * The `count` nearest other states of each state in turn, nearest first.
 *
 * Two states a delay later share all but one coordinate with the two before, so each distance costs two squares.
 * In ten dimensions a k-d tree prunes too little to beat that on epochs of some thousand samples.
 */
export function nearestStates(samples: Float64Array, count: number): Int32Array {
  const stateCount = samples.length - STATE_SPAN;
  const neighbours = new Int32Array(stateCount * count);
  const distances = new Float64Array(stateCount * count).fill(Infinity);
  const limits = new Float64Array(stateCount).fill(Infinity);

  function admit(state: number, other: number, distance: number): void {
    let slot = (state + 1) * count - 1;
    for (; slot > state * count && distances[slot - 1] > distance; slot--) {
      distances[slot] = distances[slot - 1];
      neighbours[slot] = neighbours[slot - 1];
    }
    distances[slot] = distance;
    neighbours[slot] = other;
    limits[state] = distances[(state + 1) * count - 1];
  }

  const delay = DELAY_SAMPLES;
  const ahead = STATE_SPAN + delay;
  for (let lag = 1; lag < stateCount; lag++) {
    for (let start = 0; start < delay && start + lag < stateCount; start++) {
      let distance = squaredStateDistance(samples, start, start + lag);
      for (let a = start, b = start + lag; ; a += delay, b += delay) {
        if (distance < limits[a]) admit(a, b, distance);
        if (distance < limits[b]) admit(b, a, distance);
        if (b + delay >= stateCount) break;
        const leaving = samples[a] - samples[b];
        const entering = samples[a + ahead] - samples[b + ahead];
        distance += entering * entering - leaving * leaving;
      }
    }
  }
  return neighbours;
}
