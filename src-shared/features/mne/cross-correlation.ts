import { say } from '../../messages/message.ts';
import { complexZeros, fftOfReal, inverseFft, nextPowerOfTwo, type ComplexArray } from '../../signal/fft.ts';
import { centred, varianceOf } from '../../signal/statistics.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { perLivePair, withoutSettings } from './measure.ts';

const MAX_LAG_SEC = 0.5;

function transformOf(epoch: Epoch, channel: number, size: number): ComplexArray & { sdUv: number } {
  return epoch.shared(`centred transform ${channel} ${size}`, () => ({
    ...fftOfReal(centred(epoch.channels[channel]), size),
    sdUv: Math.sqrt(varianceOf(epoch.channels[channel], 1)),
  }));
}

export const maxCrossCorrelation = defineFeature({
  schema: withoutSettings('max-cross-correlation'),
  summary: say`The strongest correlation of two channels, with the first up to half a second behind the second.`,
  prepare({ id }, layout) {
    const maxLag = Math.floor(MAX_LAG_SEC * layout.sampleRateHz);
    // At the longest lag half the epoch still overlaps; a few products alone would decide the maximum.
    needSamples(id, layout, Math.max(2, 2 * maxLag));
    const size = nextPowerOfTwo(layout.epochSamples + maxLag);
    const { real, imaginary } = complexZeros(size);
    return perLivePair(id, layout, (epoch, a, b) => {
      const [x, y] = [transformOf(epoch, a, size), transformOf(epoch, b, size)];
      for (let k = 0; k < size; k++) {
        real[k] = x.real[k] * y.real[k] + x.imaginary[k] * y.imaginary[k];
        imaginary[k] = x.imaginary[k] * y.real[k] - x.real[k] * y.imaginary[k];
      }
      inverseFft(real, imaginary);
      // MNE-Features takes a negative lag for its positive twin, so only one direction is searched.
      let largest = 0;
      for (let lag = 0; lag <= maxLag; lag++)
        largest = Math.max(largest, Math.abs(real[lag]) / (layout.epochSamples - lag));
      return largest / (x.sdUv * y.sdUv);
    });
  },
});
