import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { analyticSignal, type ComplexArray } from '../../signal/fft.ts';
import { filterFir, mneFirTaps } from '../../signal/fir.ts';
import type { Band } from '../../signal/spectrum.ts';
import { centred, correlationOf } from '../../signal/statistics.ts';
import { bandsFor } from '../bands.ts';
import type { Epoch } from '../epoch.ts';
import { allPairs, defineFeature, needSamples, perChannel, perGroup, type Layout } from '../feature.ts';
import { bandSettings, chosenBands } from './settings.ts';

/** A smaller phase difference is rounding, as between a signal and a multiple of it. */
const NO_LAG_RAD = 1e-9;

/** As in Marko 2023, section 2.1.4. */
const DELTA_AND_BETA = [
  { name: 'delta', lowHz: 1, highHz: 4 },
  { name: 'beta', lowHz: 14, highHz: 30 },
];

/** The analytic signal of a channel within a band. The epoch must hold one cycle of the band's lower edge. */
function analyticIn(
  id: string,
  { lowHz, highHz }: Band,
  layout: Layout,
): (epoch: Epoch, channel: number) => ComplexArray {
  const { sampleRateHz } = layout;
  needSamples(id, layout, Math.max(4, Math.round(sampleRateHz / (lowHz || highHz))));
  const taps = mneFirTaps(lowHz, highHz < sampleRateHz / 2 ? highHz : null, sampleRateHz);
  // A band-pass lets a little of an offset through, and raw offsets are thousands of µV.
  return (epoch, channel) =>
    epoch.shared(`analytic of centred band ${channel} ${lowHz} ${highHz}`, () =>
      analyticSignal(filterFir(centred(epoch.channels[channel]), taps)),
    );
}

/** Stam, Nolte and Daffertshofer 2007. The filter's padding fixes the phase of the end samples, so they are left out. */
function phaseLagIndex(a: ComplexArray, b: ComplexArray): number {
  const { real: aReal, imaginary: aImaginary } = a;
  const { real: bReal, imaginary: bImaginary } = b;
  let lead = 0;
  for (let i = 1; i < aReal.length - 1; i++) {
    const sine = aImaginary[i] * bReal[i] - aReal[i] * bImaginary[i];
    const least = NO_LAG_RAD * Math.abs(aReal[i] * bReal[i] + aImaginary[i] * bImaginary[i]);
    lead += Number(sine > least) - Number(sine < -least);
  }
  return Math.abs(lead) / (aReal.length - 2);
}

function envelopeOf({ real, imaginary }: ComplexArray): Float64Array {
  const envelope = new Float64Array(real.length);
  for (let i = 0; i < real.length; i++)
    envelope[i] = Math.sqrt(real[i] * real[i] + imaginary[i] * imaginary[i]);
  return envelope;
}

export const pli = defineFeature({
  schema: z.strictObject({ id: z.literal('pli'), ...bandSettings }),
  summary: say`Phase-lag index in each band: how steadily one channel of a pair leads the other.`,
  prepare(settings, layout) {
    const { id } = settings;
    const pairs = allPairs(id, layout);
    const bands = chosenBands(id, settings, layout);
    const analytics = bands.map((band) => analyticIn(id, band, layout));
    const details = bands.map(({ name }) => ({ name, unit: '1', band: name }));
    return perGroup(id, layout, pairs, details, (epoch, a, b) =>
      epoch.isFlat(a) || epoch.isFlat(b)
        ? bands.map(() => NaN)
        : analytics.map((analyticOf) => phaseLagIndex(analyticOf(epoch, a), analyticOf(epoch, b))),
    );
  },
});

export const deltaBeta = defineFeature({
  schema: z.strictObject({ id: z.literal('delta-beta') }),
  summary: say`Delta–beta coupling: the correlation between the amplitudes at 1–4 Hz and at 14–30 Hz.`,
  prepare({ id }, layout) {
    const analytics = bandsFor(id, DELTA_AND_BETA, layout).map((band) => analyticIn(id, band, layout));
    return perChannel(id, layout, [{ name: 'correlation', unit: '1' }], (_, epoch, channel) => {
      if (epoch.isFlat(channel)) return [NaN];
      const [deltaUv, betaUv] = analytics.map((analyticOf) => envelopeOf(analyticOf(epoch, channel)));
      return [correlationOf(deltaUv, betaUv)];
    });
  },
});
