// MNE-Features' delay embedding: the state at sample i is x[i], x[i + 2], … x[i + 18].

export const DIMENSIONS = 10;
export const DELAY_SAMPLES = 2;
/** From a state's first sample to its last. */
export const STATE_SPAN = (DIMENSIONS - 1) * DELAY_SAMPLES;

export function squaredStateDistance(samples: Float64Array, a: number, b: number): number {
  let total = 0;
  for (let offset = 0; offset <= STATE_SPAN; offset += DELAY_SAMPLES) {
    const gap = samples[a + offset] - samples[b + offset];
    total += gap * gap;
  }
  return total;
}
