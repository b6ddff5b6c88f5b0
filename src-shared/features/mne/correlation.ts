import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { eigenpairs, matrixOf } from '../../matrix.ts';
import { say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { channelProducts } from '../../signal/channel-sums.ts';
import { centred, meanOf, varianceOf } from '../../signal/statistics.ts';
import type { Epoch } from '../epoch.ts';
import { allPairs, defineFeature, needSamples, type Extractor, type Layout } from '../feature.ts';
import { planDensity, windowSamplesSchema } from './density.ts';
import { withoutSettings } from './measure.ts';

/** A spread this small beside the mean is rounding. */
const LEAST_RELATIVE_SD = 1e-12;

/** MNE-Features z-scores each sample or bin across the channels, and not each channel along time. */
function standardisedAcrossChannels(rows: readonly Float64Array[]): Float64Array[] {
  const result = rows.map((row) => new Float64Array(row.length));
  const across = new Float64Array(rows.length);
  for (let i = 0; i < rows[0].length; i++) {
    for (let row = 0; row < rows.length; row++) across[row] = rows[row][i];
    const mean = meanOf(across);
    const sd = Math.sqrt(varianceOf(across));
    if (sd <= LEAST_RELATIVE_SD * Math.abs(mean)) continue;
    for (let row = 0; row < rows.length; row++) result[row][i] = (across[row] - mean) / sd;
  }
  return result;
}

/** The correlation of every two channels, then the eigenvalues of that matrix, largest first. */
function correlationsAndEigenvalues(
  id: string,
  layout: Layout,
  rowOf: (epoch: Epoch, channel: number) => Float64Array,
): Extractor {
  const { channels } = layout;
  if (channels.length < 3)
    throw new UserError(
      say`${id} needs at least three channels: it standardises across them, which makes two mirror images.`,
    );
  const pairs = allPairs(id, layout);
  // The standardised channels sum to zero, so the last eigenvalue is only rounding and is left out.
  const ranks = range(channels.length - 1);
  const names = [
    ...pairs.map(([a, b]) => `value.${channels[a]}-${channels[b]}`),
    ...ranks.map((rank) => `eigenvalue-${rank + 1}.all`),
  ];
  return {
    // Through the standardising, a pair's value also depends on every channel.
    columns: names.map((name) => ({ name: `${id}.${name}`, unit: '1', channels: [] })),
    compute(epoch) {
      const rows = standardisedAcrossChannels(channels.map((_, channel) => rowOf(epoch, channel))).map(
        centred,
      );
      const products = channelProducts(rows);
      const lengths = rows.map((row, channel) => {
        const length = Math.sqrt(products[channel * rows.length + channel]);
        return epoch.isFlat(channel) || length < LEAST_RELATIVE_SD * row.length ? NaN : length;
      });
      const { values: matrix } = matrixOf(rows.length, rows.length, (a, b) =>
        a === b ? 1 : products[a * rows.length + b] / (lengths[a] * lengths[b]),
      );
      const correlations = pairs.map(([a, b]) => matrix[a * rows.length + b]);
      if (correlations.some(Number.isNaN)) return [...correlations, ...ranks.map(() => NaN)];
      return [
        ...correlations,
        ...eigenpairs(matrix)
          .values.map(Math.abs)
          .sort((a, b) => b - a)
          .slice(0, -1),
      ];
    },
  };
}

export const timeCorrelation = defineFeature({
  schema: withoutSettings('time-correlation'),
  summary: say`The correlation of every two channels after standardising across channels, and its eigenvalues.`,
  prepare({ id }, layout) {
    needSamples(id, layout, 4);
    return correlationsAndEigenvalues(id, layout, (epoch, channel) => epoch.channels[channel]);
  },
});

export const spectralCorrelation = defineFeature({
  schema: z.strictObject({ id: z.literal('spectral-correlation'), windowSamples: windowSamplesSchema }),
  summary: say`The correlation of every two spectra after standardising across channels, and its eigenvalues.`,
  prepare: ({ id, windowSamples }, layout) =>
    correlationsAndEigenvalues(id, layout, planDensity(id, layout, windowSamples).densityOf),
});
