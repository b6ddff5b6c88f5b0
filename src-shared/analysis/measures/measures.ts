// The slow half of a summary, which reads the signal and so runs in a worker.
import { say } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import { electrodeName } from '../../signal/electrodes.ts';
import { bandPower, DISPLAY_BANDS, meanSpectrum, type Band } from '../../signal/spectrum.ts';
import { welchSpectrum, type Spectrum } from '../../signal/welch.ts';
import { isEnough, partsOf, startsIn } from '../../study/session/parts.ts';
import type { Session } from '../../study/session/session.ts';
import type { JobContext } from '../context.ts';
import { goodChannelsOf, sessionQuality, type SessionQuality, type Usable } from './quality.ts';

/** Delta is mostly eye movement and absent from cleaned DASPS; gamma is mostly muscle. */
export const SUMMARY_BANDS = DISPLAY_BANDS.filter(({ name }) => ['Theta', 'Alpha', 'Beta'].includes(name));
export const ALPHA = SUMMARY_BANDS[1];

/** The first pair with both electrodes good is used. */
const FRONTAL_PAIRS = [
  ['F3', 'F4'],
  ['F7', 'F8'],
  ['AF3', 'AF4'],
  ['AF7', 'AF8'],
  ['Fp1', 'Fp2'],
];

export interface PartMeasures extends Usable {
  /** The mean over good channels. Null, like the rest, with too little usable signal. */
  spectrum: Spectrum | null;
  /** For each of `SUMMARY_BANDS`; null for a band that the sample rate cannot hold. */
  powersUv2: (number | null)[];
  /** ln right − ln left, of alpha power. */
  asymmetry: number | null;
}

export interface Measures {
  quality: SessionQuality;
  pair: { left: string; right: string } | null;
  /** In the order of `partsOf`. */
  parts: PartMeasures[];
}

function frontalPairOf(channels: string[]): Measures['pair'] {
  for (const sites of FRONTAL_PAIRS) {
    const [left, right] = sites.map((site) => channels.find((name) => electrodeName(name) === site));
    if (left && right) return { left, right };
  }
  return null;
}

export async function measureSession(
  session: Session,
  context: Pick<JobContext, 'readSamples' | 'report'>,
): Promise<Measures> {
  const { sampleRateHz, sampleCount } = session;
  const channels = goodChannelsOf(session);
  const parts = partsOf(session);
  const sums = parts.map(() => ({ count: 0, spectra: [] as Spectrum[] }));
  const quality = await sessionQuality(
    session,
    context,
    (doneSamples) => context.report({ stage: say`Measuring`, done: doneSamples / sampleCount, total: 1 }),
    (span, samples) => {
      const total = sums[parts.findIndex((part) => startsIn(part, span.startSample))];
      if (!total) return;
      total.count++;
      samples.forEach((values, channel) => {
        const spectrum = welchSpectrum(values, sampleRateHz, {
          window: 'hann',
          windowSamples: values.length,
          overlapSamples: 0,
          fftSamples: values.length,
        })!;
        if (total.count === 1) total.spectra.push(spectrum);
        else spectrum.density.forEach((value, bin) => (total.spectra[channel].density[bin] += value));
      });
    },
  );

  const pair = frontalPairOf(channels);
  const powerOf = (spectrum: Spectrum | null, band: Band): number | null =>
    spectrum && band.highHz <= sampleRateHz / 2 ? bandPower(spectrum, band) : null;
  return {
    quality,
    pair,
    parts: parts.map(({ spans }, index) => {
      const own = spans.map(
        (span) => quality.phases[session.phases.findIndex((one) => one === span)] ?? quality,
      );
      const usableSec = sum(own.map((one) => one.usableSec));
      const totalSec = sum(own.map((one) => one.totalSec));
      const { count, spectra } = sums[index];
      const means = (isEnough({ usableSec, totalSec }) ? spectra : []).map(({ binHz, density }) => ({
        binHz,
        density: density.map((value) => value / count),
      }));
      const spectrum = meanSpectrum(means);
      const [left, right] = [pair?.left, pair?.right].map((name) =>
        name && spectrum ? powerOf(means[channels.indexOf(name)], ALPHA) : null,
      );
      return {
        usableSec,
        totalSec,
        share: totalSec > 0 ? usableSec / totalSec : null,
        spectrum,
        powersUv2: SUMMARY_BANDS.map((band) => powerOf(spectrum, band)),
        asymmetry: left && right ? Math.log(right / left) : null,
      };
    }),
  };
}
