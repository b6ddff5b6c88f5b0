import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { filterFir, mneFirTaps, mneNotchTaps } from '../../signal/fir.ts';
import { polyphaseResampler } from '../../signal/resample.ts';
import { defineStep, type Signal } from '../step.ts';

/** Filters each channel without its mean, so that an offset causes no swing or ripple and a flat channel stays flat. */
function filterAroundMean(
  signal: Signal,
  meanPasses: boolean,
  filter: (samples: Float64Array) => Float64Array,
): Signal {
  const samples = signal.samples.map((channel) => {
    // The first sample goes first, as the mean of a constant is not exactly that constant.
    const firstUv = channel[0];
    let totalUv = 0;
    for (let i = 0; i < channel.length; i++) totalUv += channel[i] - firstUv;
    const restUv = totalUv / channel.length;
    const centred = channel.slice();
    for (let i = 0; i < centred.length; i++) centred[i] = centred[i] - firstUv - restUv;
    const filtered = filter(centred);
    if (meanPasses) for (let i = 0; i < filtered.length; i++) filtered[i] += firstUv + restUv;
    return filtered;
  });
  return { ...signal, samples };
}

const edgeHz = z.number().min(0.01).nullable();

export const bandPass = defineStep({
  schema: z.strictObject({
    id: z.literal('band-pass'),
    lowHz: edgeHz.default(4),
    highHz: edgeHz.default(45),
  }),
  summary: say`Keeps one band of frequencies, with a zero-phase FIR filter.`,
  check({ lowHz, highHz }, montage) {
    if (lowHz !== null && highHz !== null && lowHz >= highHz)
      throw new UserError(say`band-pass needs lowHz below highHz, and has ${lowHz} and ${highHz} Hz.`);
    const topHz = highHz ?? lowHz ?? 0;
    // The filter's length grows without limit as the room for its transition band shrinks.
    if (topHz > montage.sampleRateHz / 2 - 0.01)
      throw new UserError(
        say`band-pass needs edges below ${montage.sampleRateHz / 2} Hz, half the sample rate, and has ${topHz} Hz. Lower that edge, or set it to null.`,
      );
    return montage;
  },
  apply({ lowHz, highHz }, signal) {
    const taps = mneFirTaps(lowHz, highHz, signal.sampleRateHz);
    return { signal: filterAroundMean(signal, lowHz === null, (x) => filterFir(x, taps, x)), removals: [] };
  },
});

export const notch = defineStep({
  schema: z.strictObject({ id: z.literal('notch'), mainsHz: z.literal([50, 60]).default(50) }),
  summary: say`Removes mains hum and its harmonics, with a zero-phase FIR filter.`,
  check({ mainsHz }, montage) {
    if (mainsHz >= montage.sampleRateHz / 2)
      throw new UserError(
        say`notch at ${mainsHz} Hz needs a sample rate above ${2 * mainsHz} Hz, and the signal has ${montage.sampleRateHz} Hz. Put it before any resampling, or leave it out.`,
      );
    return montage;
  },
  apply({ mainsHz }, signal) {
    const harmonicsHz = range(Math.ceil(signal.sampleRateHz / 2 / mainsHz) - 1).map((k) => (k + 1) * mainsHz);
    const taps = mneNotchTaps(harmonicsHz, signal.sampleRateHz);
    return { signal: filterAroundMean(signal, true, (x) => filterFir(x, taps, x)), removals: [] };
  },
});

export const resample = defineStep({
  schema: z.strictObject({ id: z.literal('resample'), rateHz: z.number().min(1).max(16_384).default(128) }),
  summary: say`Changes the sample rate, with a polyphase filter.`,
  check: ({ rateHz }, { channels }) => ({ channels, sampleRateHz: rateHz }),
  apply({ rateHz }, signal) {
    if (rateHz === signal.sampleRateHz)
      return { signal: { ...signal, samples: signal.samples.map((x) => x.slice()) }, removals: [] };
    const resampled = filterAroundMean(signal, true, polyphaseResampler(signal.sampleRateHz, rateHz));
    return { signal: { ...resampled, sampleRateHz: rateHz }, removals: [] };
  },
});
