import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { complexZeros, fft, inverseFft, multiplyComplex, nextPowerOfTwo } from '../../signal/fft.ts';
import { correlationOf, extremesOf, meanOf } from '../../signal/statistics.ts';
import { binsOf } from '../bands.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, leftRightPairs, perGroup } from '../feature.ts';
import { bandSignal } from './band-signal.ts';
import { envelopesFor } from './envelope.ts';
import { bandDetails, bandsSetting, resolvedBands, windowSetting } from './settings.ts';
import { framingFor, shortTimeSpectra, type ShortTimeSpectra } from './short-time.ts';

const UNITS = {
  symmetry: '1',
  'envelope-correlation': '1',
  lag: 's',
  'coherence-mean': '1',
  'coherence-max': '1',
  'coherence-peak': 'Hz',
};

/** The revised brain symmetry index (van Putten 2007): 0 for equal spectra, 1 if one side is silent. */
function symmetryOf(left: Float64Array, right: Float64Array, [first, end]: [number, number]): number {
  let total = 0;
  for (let bin = first; bin < end; bin++)
    total += Math.abs(left[bin] - right[bin]) / (left[bin] + right[bin]);
  return total / (end - first);
}

/** Magnitude-squared, by Welch's method. */
function coherenceOf(left: ShortTimeSpectra, right: ShortTimeSpectra): Float64Array {
  const windowCount = left.transforms.length;
  const coherence = new Float64Array(left.meanPower.length);
  for (let bin = 0; bin < coherence.length; bin++) {
    let real = 0;
    let imaginary = 0;
    for (let w = 0; w < windowCount; w++) {
      const a = left.transforms[w];
      const b = right.transforms[w];
      real += a.real[bin] * b.real[bin] + a.imaginary[bin] * b.imaginary[bin];
      imaginary += a.imaginary[bin] * b.real[bin] - a.real[bin] * b.imaginary[bin];
    }
    const powers = windowCount ** 2 * left.meanPower[bin] * right.meanPower[bin];
    coherence[bin] = powers > 0 ? (real * real + imaginary * imaginary) / powers : NaN;
  }
  return coherence;
}

/** Where the cross-correlation is greatest in size. Positive if the left signal comes later. */
function lagSamplesOf(left: Float64Array, right: Float64Array): number {
  // One transform serves both: convolving a + ib with itself leaves twice a ∗ b in the imaginary part.
  const both = complexZeros(nextPowerOfTwo(2 * left.length - 1));
  both.real.set(left);
  both.imaginary.set(right.toReversed());
  fft(both.real, both.imaginary);
  multiplyComplex(both, both, both);
  inverseFft(both.real, both.imaginary);
  let best = 0;
  for (let i = 1; i < 2 * left.length - 1; i++)
    if (Math.abs(both.imaginary[i]) > Math.abs(both.imaginary[best])) best = i;
  return best - (left.length - 1);
}

function summed(spectra: Float64Array[]): Float64Array {
  const total = new Float64Array(spectra[0].length);
  for (const power of spectra) for (let bin = 0; bin < total.length; bin++) total[bin] += power[bin];
  return total;
}

export const qeegConnectivity = defineFeature({
  schema: z.strictObject({
    id: z.literal('qeeg-connectivity'),
    bands: bandsSetting,
    windowSec: windowSetting,
  }),
  summary: say`Symmetry index, envelope correlation, lag and coherence of each left–right pair in each band.`,
  prepare({ id, bands: choice, windowSec }, layout) {
    const pairs = leftRightPairs(id, layout);
    const framing = framingFor(windowSec, layout);
    const bands = resolvedBands(id, choice, layout, framing.taper.length);
    const bins = bands.map((band) => binsOf(id, band, framing.binHz));
    const envelopesOf = envelopesFor(bands, layout);
    const details = bandDetails(bands, UNITS);

    const ofPairs = perGroup(id, layout, pairs, details, (epoch, ...pair) => {
      if (pair.some((channel) => epoch.isFlat(channel))) return details.map(() => NaN);
      const [left, right] = pair;
      const spectra = pair.map((channel) => shortTimeSpectra(epoch, channel, framing));
      const coherence = coherenceOf(spectra[0], spectra[1]);
      return bands.flatMap((band, index) => {
        const inBand = coherence.subarray(...bins[index]);
        const { max } = extremesOf(inBand);
        return [
          symmetryOf(spectra[0].meanPower, spectra[1].meanPower, bins[index]),
          correlationOf(envelopesOf(epoch, left)[index], envelopesOf(epoch, right)[index]),
          lagSamplesOf(bandSignal(epoch, left, band), bandSignal(epoch, right, band)) / layout.sampleRateHz,
          meanOf(inBand),
          max,
          Number.isNaN(max) ? NaN : (bins[index][0] + inBand.indexOf(max)) * framing.binHz,
        ];
      });
    });

    const paired = pairs.flat();
    const ofHemispheres = (epoch: Epoch): number[] => {
      if (paired.some((channel) => epoch.isFlat(channel))) return bands.map(() => NaN);
      const [left, right] = [0, 1].map((side) =>
        summed(pairs.map((pair) => shortTimeSpectra(epoch, pair[side], framing).meanPower)),
      );
      return bins.map((range) => symmetryOf(left, right, range));
    };
    const hemisphereColumns = bandDetails(bands, { symmetry: UNITS.symmetry }).map((detail) => ({
      ...detail,
      name: `${id}.${detail.name}.all`,
      channels: paired.map((channel) => layout.channels[channel]),
    }));
    return {
      columns: [...ofPairs.columns, ...hemisphereColumns],
      compute: (epoch) => [...Array.from(ofPairs.compute(epoch)), ...ofHemispheres(epoch)],
    };
  },
});
