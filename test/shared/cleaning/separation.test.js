import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { iwasobi } from '../../../src-shared/cleaning/separation/iwasobi.ts';
import {
  eyeCount,
  muscleComponents,
  sevcikDimension,
} from '../../../src-shared/cleaning/separation/rules.ts';
import { sobi } from '../../../src-shared/cleaning/separation/sobi.ts';
import { windowsOver } from '../../../src-shared/cleaning/separation/windows.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import {
  centred,
  differences,
  meanOf,
  peakToPeak,
  varianceOf,
} from '../../../src-shared/signal/statistics.ts';
import { combinations } from '../../support/combinations.js';

const SAMPLE_COUNT = 2000;
/** Radius and angle. */
const POLES = [0.95, 0.9, 0.85, 0.7, 0.5].map((radius, k) => [radius, 0.3 + 0.25 * k]);

/** A second-order autoregressive source of variance 1. */
function resonance(random, radius, angle, count = SAMPLE_COUNT) {
  const values = new Float64Array(count);
  for (let i = 2; i < count; i++)
    values[i] = 2 * radius * Math.cos(angle) * values[i - 1] - radius ** 2 * values[i - 2] + gaussian(random);
  const deviation = Math.sqrt(varianceOf(values));
  return centred(values).map((value) => value / deviation);
}

function mixture(seed) {
  const random = seededRandom(seed);
  const sources = POLES.map((pole) => resonance(random, ...pole));
  const mixing = sources.map(() => sources.map(() => gaussian(random)));
  return { mixing: new Matrix(mixing), channels: combinations(mixing, sources) };
}

const copyOf = ({ rows, columns, values }) => Matrix.from1DArray(rows, columns, values);

/** The power of the other sources in a component over that of its own, as a mean over components. */
function interferenceDb(method, { mixing, channels }) {
  const rows = copyOf(method(channels, 10).unmixing).mmul(mixing).pow(2).to2DArray();
  return 10 * Math.log10(meanOf(rows.map((powers) => sum(powers) / Math.max(...powers) - 1)));
}

/** The Cramér-Rao bound on that ratio, from the true spectra. No unbiased method does better on average. */
function boundDb() {
  const spectra = POLES.map(([radius, angle]) => {
    const poleGap = (turn) => 1 - 2 * radius * Math.cos(turn) + radius ** 2;
    const spectrum = range(1024).map(
      (bin) => 1 / (poleGap((Math.PI * bin) / 512 - angle) * poleGap((Math.PI * bin) / 512 + angle)),
    );
    const variance = meanOf(spectrum);
    return spectrum.map((value) => value / variance);
  });
  const ratio = (a, b) => meanOf(a.map((value, bin) => value / b[bin]));
  const bounds = spectra.map((a) =>
    sum(spectra.map((b) => (a === b ? 0 : ratio(a, b) / (ratio(a, b) * ratio(b, a) - 1)))),
  );
  return 10 * Math.log10(meanOf(bounds) / SAMPLE_COUNT);
}

describe('separation', () => {
  it('iWASOBI leaves less interference than SOBI in autoregressive mixtures, and nears the bound', () => {
    const mixtures = range(20).map(mixture);
    const [plain, weighted] = [sobi, iwasobi].map((method) =>
      mixtures.map((one) => interferenceDb(method, one)),
    );
    expect(meanOf(plain)).toBeLessThan(-15);
    expect(meanOf(weighted)).toBeLessThan(meanOf(plain));
    expect(meanOf(weighted)).toBeLessThan(boundDb() + 2);
  });

  it.each([sobi, iwasobi])('%o finds the rank, and its components add up to the channels', (method) => {
    const { channels } = mixture(1);
    channels.push(...combinations([[1, -2]], channels.slice(0, 2)), new Float64Array(channels[0].length));
    const { unmixing, patterns } = method(channels, 10);
    expect(unmixing.rows).toBe(5);
    const data = new Matrix(channels);
    expect(copyOf(patterns).transpose().mmul(copyOf(unmixing)).mmul(data).sub(data).abs().max()).toBeLessThan(
      1e-8,
    );
  });

  it.each([512, 513, 520, 1000, 1281])(
    'windows over %i samples share every sample, without a step',
    (count) => {
      const total = new Float64Array(count);
      for (const { startSample, share } of windowsOver(count, 512)) {
        const own = new Float64Array(count);
        own.set(share, startSample);
        own.forEach((value, i) => (total[i] += value));
        expect(Math.max(...differences(own).map(Math.abs))).toBeLessThan(0.05);
      }
      expect(total[0]).toBeCloseTo(1, 12);
      expect(peakToPeak(total)).toBeLessThan(1e-12);
    },
  );
});

describe('rules', () => {
  it('muscle takes the flattest spectra, and at most half', () => {
    const random = seededRandom(1);
    const [slow, white, fast] = [
      [0.9, 0.3],
      [0, 0],
      [0.8, 2],
    ].map((pole) => resonance(random, ...pole));
    expect(muscleComponents([slow, white, slow, slow], 128, 10)).toEqual([1]);
    expect(muscleComponents([slow, white, slow, slow], 128, 0.5)).toEqual([]);
    expect(muscleComponents([white, slow, fast], 128, 10)).toEqual([2]);
  });

  it("Sevcik's dimension follows the length of the curve", () => {
    expect(sevcikDimension(Float64Array.from(range(33)))).toBeCloseTo(1 + 0.5 / 6, 12);
    expect(sevcikDimension(Float64Array.from(range(1025), (i) => i % 2))).toBeCloseTo(1 + 10 / 11, 6);
    expect(sevcikDimension(new Float64Array(9))).toBe(1);
  });

  it.each([
    [2, 14, 2],
    [6, 14, 4],
    [1, 19, 2],
    [1, 4, 1],
    [1, 2, 0],
  ])('of %i low dimensions among %i, eyes takes %i', (lowCount, total, expected) => {
    expect(eyeCount(range(total).map((k) => (k < lowCount ? 1.2 : 1.6) + k / 1000))).toBe(expected);
  });
});
