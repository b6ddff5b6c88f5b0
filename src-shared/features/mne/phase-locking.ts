import { analyticSignal, type ComplexArray } from '../../signal/fft.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { perLivePair, withoutSettings } from './measure.ts';

function unitPhasors(epoch: Epoch, channel: number): ComplexArray {
  return epoch.shared(`broadband phasors ${channel}`, () => {
    const { real, imaginary } = analyticSignal(epoch.channels[channel]);
    for (let i = 0; i < real.length; i++) {
      const amplitude = Math.sqrt(real[i] * real[i] + imaginary[i] * imaginary[i]);
      // The phase of zero is taken as zero, as in NumPy.
      real[i] = amplitude === 0 ? 1 : real[i] / amplitude;
      imaginary[i] = amplitude === 0 ? 0 : imaginary[i] / amplitude;
    }
    return { real, imaginary };
  });
}

/** Lachaux et al. 1999, over time and without a band-pass. */
function lockingValue(x: ComplexArray, y: ComplexArray): number {
  let real = 0;
  let imaginary = 0;
  for (let i = 0; i < x.real.length; i++) {
    real += x.real[i] * y.real[i] + x.imaginary[i] * y.imaginary[i];
    imaginary += x.imaginary[i] * y.real[i] - x.real[i] * y.imaginary[i];
  }
  return Math.hypot(real, imaginary) / x.real.length;
}

export const phaseLocking = defineFeature({
  schema: withoutSettings('phase-locking'),
  summary: 'How steady the phase difference of two channels is, from 0 to 1.',
  prepare({ id }, layout) {
    needSamples(id, layout, 4);
    return perLivePair(id, layout, (epoch, a, b) =>
      lockingValue(unitPhasors(epoch, a), unitPhasors(epoch, b)),
    );
  },
});
