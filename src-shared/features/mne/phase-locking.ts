import { say } from '../../messages/message.ts';
import { channelProducts } from '../../signal/channel-sums.ts';
import { analyticSignal, type ComplexArray } from '../../signal/fft.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { perLivePair, withoutSettings } from './measure.ts';

function unitPhasors(samples: Float64Array): ComplexArray {
  const { real, imaginary } = analyticSignal(samples);
  for (let i = 0; i < real.length; i++) {
    const amplitude = Math.sqrt(real[i] * real[i] + imaginary[i] * imaginary[i]);
    // The phase of zero is taken as zero, as in NumPy.
    real[i] = amplitude === 0 ? 1 : real[i] / amplitude;
    imaginary[i] = amplitude === 0 ? 0 : imaginary[i] / amplitude;
  }
  return { real, imaginary };
}

/** Among the real parts of all channels' phasors, followed by their imaginary parts. */
function phasorProducts({ channels }: Epoch): Float64Array {
  const phasors = channels.map(unitPhasors);
  return channelProducts([...phasors.map(({ real }) => real), ...phasors.map(({ imaginary }) => imaginary)]);
}

/** Lachaux et al. 1999, over time and without a band-pass. */
function lockingValue(epoch: Epoch, a: number, b: number): number {
  const products = epoch.shared('broadband phasor products', phasorProducts);
  const count = epoch.channels.length;
  const at = (x: number, y: number): number => products[2 * count * x + y];
  return (
    Math.hypot(at(a, b) + at(count + a, count + b), at(count + a, b) - at(a, count + b)) /
    epoch.channels[0].length
  );
}

export const phaseLocking = defineFeature({
  schema: withoutSettings('phase-locking'),
  summary: say`How steady the phase difference of two channels is, from 0 to 1.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 4);
    return perLivePair(id, layout, lockingValue);
  },
});
