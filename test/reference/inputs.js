// The signals on which Stillwave and the reference tools are compared. Changing them outdates every reference file.
import { gaussian, seededRandom } from '../../src-shared/random.ts';
import { EPOC_CHANNELS } from '../../src-shared/signal/electrodes.ts';

/** Mixed resonances and noise, rounded to 1/1024 µV so that every platform makes the same values. */
function synthetic(seed, channels, sampleRateHz, sampleCount) {
  const random = seededRandom(seed);
  const sources = [2, 6, 10, 11, 19, 35].map((peakHz) => {
    const [radius, values] = [
      Math.exp((-Math.PI * (1 + peakHz / 8)) / sampleRateHz),
      new Float64Array(sampleCount),
    ];
    const pull = 2 * radius * Math.cos((2 * Math.PI * peakHz) / sampleRateHz);
    for (let i = 2; i < sampleCount; i++)
      values[i] = pull * values[i - 1] - radius * radius * values[i - 2] + gaussian(random);
    return values;
  });
  const samples = channels.map(() => {
    const [offsetUv, ...gains] = Array.from({ length: sources.length + 1 }, () => gaussian(random));
    return new Float64Array(sampleCount).map((_, i) => {
      const mixedUv = sources.reduce(
        (total, source, k) => total + gains[k] * source[i],
        3 * offsetUv + 2 * gaussian(random),
      );
      return Math.round(1024 * mixedUv) / 1024;
    });
  });
  return { channels, sampleRateHz, samples };
}

/** `second`, `phase` and `session` have the layout of DASPS, whose signal takes their place in the live comparison. */
export const SYNTHETIC_INPUTS = {
  second: synthetic(1, EPOC_CHANNELS, 128, 128),
  phase: synthetic(2, EPOC_CHANNELS, 128, 1920),
  odd: synthetic(3, ['Fp1', 'Fp2', 'T7', 'Cz', 'T8'], 250, 1001),
  session: synthetic(4, EPOC_CHANNELS, 128, 12 * 1920),
};
