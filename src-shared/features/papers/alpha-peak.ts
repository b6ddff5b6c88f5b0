import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { argMax, range, sum } from '../../numbers.ts';
import { defineFeature, needSamples, perChannel } from '../feature.ts';

const WINDOW_SEC = 2;
const STEP_HZ = 0.125;
const [LOW_HZ, HIGH_HZ] = [7, 14];

/** After Klimesch 1999. */
export const alphaPeak = defineFeature({
  schema: z.strictObject({ id: z.literal('alpha-peak') }),
  summary: say`The frequency of the highest peak from 7 to 14 Hz, and the centre of gravity of that band.`,
  prepare({ id }, layout) {
    const { sampleRateHz, epochSamples } = layout;
    needSamples(id, layout, Math.ceil(sampleRateHz));
    if (sampleRateHz <= 2 * HIGH_HZ)
      throw new UserError(say`${id} needs a sample rate above ${2 * HIGH_HZ} Hz.`);
    const windowSamples = Math.min(epochSamples, Math.round(WINDOW_SEC * sampleRateHz));
    const options = {
      window: 'hann',
      windowSamples,
      overlapSamples: windowSamples >> 1,
      fftSamples: Math.round(sampleRateHz / STEP_HZ),
    } as const;
    const details = ['frequency', 'gravity'].map((name) => ({ name, unit: 'Hz', band: 'alpha' }));
    return perChannel(id, layout, details, (_, epoch, channel) => {
      if (epoch.isFlat(channel)) return [NaN, NaN];
      const { binHz, density } = epoch.spectrum(channel, options);
      const bins = range(Math.floor(HIGH_HZ / binHz + 1e-9) + 1).slice(Math.ceil(LOW_HZ / binHz - 1e-9));
      // A spectrum that only falls has no peak.
      const peaks = bins.filter((bin) => density[bin] > density[bin - 1] && density[bin] >= density[bin + 1]);
      return [
        peaks.length > 0 ? binHz * peaks[argMax(peaks.map((bin) => density[bin]))] : NaN,
        (binHz * sum(bins.map((bin) => bin * density[bin]))) / sum(bins.map((bin) => density[bin])),
      ];
    });
  },
});
