import { choiceLosses } from '../../../src-shared/cleaning/epochs/consensus.ts';
import { interpolatorFor } from '../../../src-shared/cleaning/epochs/interpolation.ts';
import { repairChoices, repairer, repairSchema } from '../../../src-shared/cleaning/epochs/repair.ts';
import {
  augmented,
  bestThresholdUv,
  thresholdLosses,
} from '../../../src-shared/cleaning/epochs/thresholds.ts';
import { range } from '../../../src-shared/numbers.ts';
import { positionOf } from '../../../src-shared/signal/positions.ts';
import { splineWeights } from '../../../src-shared/signal/spherical-spline.ts';
import { peakToPeak, quantileOf } from '../../../src-shared/signal/statistics.ts';

const EPOCH_COUNT = 53;
const SEARCHED_CHANNELS = [0, 4];
const inputs = ['session', 'odd'];

/** Sites whose place on the sphere follows from two angles, so that the Python side needs none of Stillwave's. */
function spiral(count, turn) {
  return range(count).map((k) => {
    const [down, round] = [(2 * (k + 0.5)) / count, turn * k];
    return [Math.sin(down) * Math.sin(round), Math.sin(down) * Math.cos(round), Math.cos(down)];
  });
}

function epochsOf({ samples }) {
  const stride = Math.floor(samples[0].length / EPOCH_COUNT);
  const length = Math.min(stride, 128);
  return range(EPOCH_COUNT).map((k) => samples.map((x) => x.subarray(k * stride, k * stride + length)));
}

/** Between two of the spans, so that rounding cannot decide a label. */
function givenThresholds(epochs) {
  return epochs[0].map((_, channel) =>
    quantileOf(
      epochs.map((epoch) => peakToPeak(epoch[channel])),
      0.7,
    ),
  );
}

function verdicts(signal) {
  const [epochs, { channels }] = [epochsOf(signal), signal];
  const consensusCount = Math.ceil(0.7 * channels.length);
  const rule = { channels, thresholdsUv: givenThresholds(epochs), consensusCount, interpolateCount: 2 };
  return epochs.map(repairer(rule, signal));
}

function perSearchedChannel(signal, compute) {
  const splits = range(3).map((split) => range(2 * EPOCH_COUNT).filter((index) => index % 5 === split));
  return SEARCHED_CHANNELS.flatMap((channel) =>
    compute(augmented(epochsOf(signal), channel, interpolatorFor(signal.channels)), splits),
  );
}

export const CASES = {
  'spline weights': { inputs: ['odd'], compute: () => splineWeights(spiral(19, 2.4), spiral(6, 1)).flat() },
  // BioSemi's cap is a sphere with Fpz, T8 and Oz 2° below the equator, and angles in whole degrees.
  // Adding 100 turns the relative limit into 0.06 of the radius on each axis, or 3.4°.
  positions: {
    inputs: ['odd'],
    tolerance: 6e-4,
    compute: () => {
      const rows = { Fp: 'z12', AF: 'z3478', F: 'z12345678', FC: 'z123456', FT: '78', C: 'z123456', T: '78' };
      Object.assign(rows, { CP: 'z123456', TP: '78', P: 'z12345678', PO: 'z3478', O: 'z12', I: 'z' });
      return Object.entries(rows)
        .flatMap(([row, ends]) => [...ends].flatMap((end) => positionOf(row + end)))
        .map((value) => 100 + value);
    },
  },
  // One number per epoch: a bit for each channel that is named, negative if the epoch is rejected.
  labels: {
    inputs,
    tolerance: 0,
    compute: (signal) =>
      verdicts(signal).map(({ outcome, channels = [] }) =>
        channels.reduce(
          (bits, name) => bits + (outcome === 'rejected' ? -1 : 1) * 2 ** signal.channels.indexOf(name),
          0,
        ),
      ),
  },
  'repaired values': {
    inputs,
    compute: (signal) =>
      verdicts(signal).flatMap(({ samples = [], channels }) =>
        samples.flatMap((x, channel) => (channels.includes(signal.channels[channel]) ? [...x] : [])),
      ),
  },
  'loss of every threshold': {
    inputs,
    compute: (signal) =>
      perSearchedChannel(signal, (series, splits) => thresholdLosses(series, splits).lossesUv),
  },
  // The Python side checks that the package's own search finds nothing better.
  'best threshold': { inputs: ['session'], compute: (signal) => perSearchedChannel(signal, bestThresholdUv) },
  'loss of consensus and interpolation': {
    inputs,
    compute(signal) {
      const [epochs, { channels }] = [epochsOf(signal), signal];
      const settings = repairSchema.parse({
        id: 'repair',
        consensusShares: [0.25, 0.5, 0.75, 1],
        interpolateCounts: [1, 4, 32],
      });
      const choices = repairChoices(settings, channels.length);
      return choiceLosses(epochs, givenThresholds(epochs), choices, 10, interpolatorFor(channels));
    },
  },
};
