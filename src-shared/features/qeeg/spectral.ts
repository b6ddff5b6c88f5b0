import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { extremesOf, meanOf, quantileOf } from '../../signal/statistics.ts';
import { binsOf, type FeatureBand } from '../bands.ts';
import { defineFeature, perChannel } from '../feature.ts';
import { bandDetails, bandsSetting, resolvedBands, windowSetting } from './settings.ts';
import { framingFor, shortTimeSpectra } from './short-time.ts';

const UNITS = { power: 'µV²', 'relative-power': '1', flatness: '1', difference: '1' };
const EDGE_FROM_HZ = 0.5;

function sumOf(values: Float64Array): number {
  return meanOf(values) * values.length;
}

/** Wiener entropy: the geometric mean over the arithmetic mean. */
function flatnessOf(power: Float64Array): number {
  let logTotal = 0;
  for (let bin = 0; bin < power.length; bin++) logTotal += Math.log(power[bin]);
  return Math.exp(logTotal / power.length) / meanOf(power);
}

/** The median, over consecutive windows, of the mean squared change in power, scaled by the greatest power. */
function differenceOf(powers: Float64Array[]): number {
  const greatest = extremesOf(powers.map((power) => extremesOf(power).max)).max;
  const changes = powers.slice(1).map((power, earlier) => {
    let total = 0;
    for (let bin = 0; bin < power.length; bin++) total += (power[bin] - powers[earlier][bin]) ** 2;
    return total / power.length;
  });
  return quantileOf(changes, 0.5) / greatest ** 2;
}

/** The bin at which the running sum comes nearest to `share` of the whole. */
function edgeBinOf(power: Float64Array, share: number): number {
  let remaining = share * sumOf(power);
  let [edge, nearest] = [NaN, remaining > 0 ? Infinity : 0];
  for (let bin = 0; bin < power.length; bin++) {
    remaining -= power[bin];
    if (Math.abs(remaining) >= nearest) continue;
    nearest = Math.abs(remaining);
    edge = bin;
  }
  return edge;
}

export const qeegSpectral = defineFeature({
  schema: z.strictObject({
    id: z.literal('qeeg-spectral'),
    bands: bandsSetting,
    windowSec: windowSetting,
    edgeShare: z.number().gt(0).lt(1).default(0.95),
  }),
  summary: say`Power, relative power, flatness and short-time change of the spectrum in each band, and its edge frequency.`,
  prepare({ id, bands: choice, windowSec, edgeShare }, layout) {
    const { epochSamples, sampleRateHz } = layout;
    const framing = framingFor(windowSec, layout);
    const bands = resolvedBands(id, choice, layout, framing.taper.length);
    const whole: FeatureBand = {
      name: 'whole',
      lowHz: Math.min(...bands.map(({ lowHz }) => lowHz)),
      highHz: Math.max(...bands.map(({ highHz }) => highHz)),
      includesTop: true,
    };
    const epochBinHz = sampleRateHz / epochSamples;
    const wholeBins = binsOf(id, whole, epochBinHz);
    const edgeBins = binsOf(id, { ...whole, lowHz: Math.min(EDGE_FROM_HZ, whole.lowHz) }, framing.binHz);
    const bins = bands.map((band) => [binsOf(id, band, epochBinHz), binsOf(id, band, framing.binHz)]);
    const periodogram = {
      window: 'boxcar',
      windowSamples: epochSamples,
      overlapSamples: 0,
      fftSamples: epochSamples,
    } as const;
    const details = [...bandDetails(bands, UNITS), { name: 'edge', unit: 'Hz' }];

    return perChannel(id, layout, details, (_, epoch, channel) => {
      if (epoch.isFlat(channel)) return details.map(({ unit }) => (unit === UNITS.power ? 0 : NaN));
      const { density } = epoch.spectrum(channel, periodogram);
      const { powers, meanPower } = shortTimeSpectra(epoch, channel, framing);
      const wholeSum = sumOf(density.subarray(...wholeBins));
      const perBand = bins.flatMap(([epochBins, windowBins]) => {
        const bandSum = sumOf(density.subarray(...epochBins));
        return [
          bandSum * epochBinHz,
          bandSum / wholeSum,
          flatnessOf(meanPower.subarray(...windowBins)),
          differenceOf(powers.map((power) => power.subarray(...windowBins))),
        ];
      });
      const edgeBin = edgeBins[0] + edgeBinOf(meanPower.subarray(...edgeBins), edgeShare);
      return [...perBand, edgeBin * framing.binHz];
    });
  },
});
