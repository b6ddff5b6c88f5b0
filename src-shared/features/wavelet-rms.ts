import { z } from 'zod';
import { UserError } from '../errors.ts';
import { waveletDetails } from '../signal/wavelet.ts';
import type { Extractor } from './feature.ts';

export const waveletRmsSchema = z.strictObject({
  id: z.literal('wavelet-rms'),
  wavelet: z.literal('db5'),
  log: z.boolean(),
});

/** Far below any amplifier's noise. It keeps the logarithm of a flat channel finite. */
const FLOOR_UV = 1e-3;

/** RMS in µV of the four detail levels nearest to 4–8, 8–16, 16–32 and 32–64 Hz: D4 to D1 at 128 Hz. */
export function waveletRms(
  { id, wavelet, log }: z.infer<typeof waveletRmsSchema>,
  sampleRateHz: number,
): Extractor {
  const finest = 1 + Math.round(Math.log2(sampleRateHz / 128));
  if (finest < 1) {
    throw new UserError(
      `Wavelet RMS needs a sample rate near 128 Hz or above, and this signal has ${sampleRateHz} Hz.`,
    );
  }
  const levels = [finest + 3, finest + 2, finest + 1, finest];
  return {
    names: levels.map((level) => `${log ? 'log-' : ''}${id}.D${level}`),
    compute(channelUv) {
      const details = waveletDetails(channelUv, wavelet, levels[0]);
      return levels.map((level) => {
        const detail = details[level - 1];
        const rmsUv = Math.sqrt(detail.reduce((total, value) => total + value * value, 0) / detail.length);
        return log ? Math.log(Math.max(rmsUv, FLOOR_UV)) : rmsUv;
      });
    },
  };
}
