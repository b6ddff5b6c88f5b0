import type { Biquad } from './biquad.ts';

/** By the bilinear transform. The cut-off lies between 0 and half the sample rate. */
export function butterworth(
  kind: 'low' | 'high',
  order: number,
  cutoffHz: number,
  sampleRateHz: number,
): Biquad[] {
  const warped = Math.tan((Math.PI * cutoffHz) / sampleRateHz);
  const [gain, sign] = kind === 'low' ? [warped, 1] : [1, -1];
  const sections: Biquad[] = [];
  if (order % 2 === 1) {
    const b0 = gain / (1 + warped);
    sections.push({ b: [b0, sign * b0, 0], a: [(warped - 1) / (warped + 1), 0] });
  }
  for (let pair = (order >> 1) - 1; pair >= 0; pair--) {
    const damping = 2 * warped * Math.sin((Math.PI * (2 * pair + 1)) / (2 * order));
    const a0 = 1 + damping + warped ** 2;
    const b0 = gain ** 2 / a0;
    sections.push({
      b: [b0, 2 * sign * b0, b0],
      a: [(2 * (warped ** 2 - 1)) / a0, (1 - damping + warped ** 2) / a0],
    });
  }
  return sections;
}

/** In place, as if the first value had always been there. */
function filterFromRest(values: Float64Array, { b: [b0, b1, b2], a: [a1, a2] }: Biquad): void {
  const settled = (values[0] * (b0 + b1 + b2)) / (1 + a1 + a2);
  let near = settled - b0 * values[0];
  let far = b2 * values[0] - a2 * settled;
  for (let i = 0; i < values.length; i++) {
    const input = values[i];
    const output = b0 * input + near;
    near = b1 * input + far - a1 * output;
    far = b2 * input - a2 * output;
    values[i] = output;
  }
}

/** Forwards and backwards, as `scipy.signal.sosfiltfilt` with even padding, which must be shorter than the signal. */
export function filterMirrored(
  samples: Float64Array,
  sections: readonly Biquad[],
  padSamples: number,
): Float64Array {
  const last = samples.length - 1;
  const padded = new Float64Array(samples.length + 2 * padSamples);
  padded.set(samples, padSamples);
  for (let i = 1; i <= padSamples; i++) {
    padded[padSamples - i] = samples[i];
    padded[padSamples + last + i] = samples[last - i];
  }
  for (let pass = 0; pass < 2; pass++) {
    for (const section of sections) filterFromRest(padded, section);
    padded.reverse();
  }
  return padded.subarray(padSamples, padSamples + samples.length);
}
