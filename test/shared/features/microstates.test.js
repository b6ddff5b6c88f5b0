import { describe, expect, test } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { Epoch } from '../../../src-shared/features/epoch.ts';
import {
  checkMicrostates,
  fitMicrostates,
  microstateColumns,
  microstateExtractor,
  microstateMapsSchema,
  microstatesSchema,
  peakTopographies,
} from '../../../src-shared/features/microstates/index.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { centred, correlationOf, dot } from '../../../src-shared/signal/statistics.ts';
import { meetsFeatureContract } from './contract.js';

const LAYOUT = { channels: EPOC_CHANNELS, sampleRateHz: 128, epochSamples: 1920 };
const settingsOf = (settings) => microstatesSchema.parse({ id: 'microstates', ...settings });
const fit = (settings, peaks, seed = 1) =>
  fitMicrostates(settingsOf(settings), LAYOUT, peaks, seededRandom(seed));

function randomMaps(count, channelCount, random) {
  return Array.from({ length: count }, () => {
    const map = centred(new Float64Array(channelCount).map(() => gaussian(random)));
    return [...map].map((value) => value / Math.hypot(...map));
  });
}

/** Each cycle of 16 Hz shows one map in both polarities, on electrode offsets. Earlier maps come more often. */
function planted(mapCount, epochCount, noiseUv = 1) {
  const random = seededRandom(mapCount);
  const maps = randomMaps(mapCount, EPOC_CHANNELS.length, random);
  const peaks = Array.from({ length: epochCount }, () => {
    const states = Array.from({ length: 240 }, () => Math.floor(mapCount * random() ** 1.5));
    const channels = EPOC_CHANNELS.map((_, c) =>
      new Float64Array(1920).map(
        (__, i) =>
          100 * c + 30 * maps[states[i >> 3]][c] * Math.sin((Math.PI * i) / 4) + noiseUv * gaussian(random),
      ),
    );
    return peakTopographies(new Epoch(channels, 128));
  });
  return { maps, peaks };
}

meetsFeatureContract({
  schema: microstatesSchema,
  prepare(settings, layout) {
    const maps = randomMaps(7, layout.channels.length, seededRandom(1));
    return microstateExtractor(settings, { channels: layout.channels, maps }, layout);
  },
});

describe('fitting', () => {
  const many = planted(4, 14);

  test('recovers planted maps, in the same order and sign from any seed', () => {
    const [fitted, again] = [1, 2].map((seed) => fit({ mapCount: 4 }, many.peaks, seed));
    expect(fitted.peakCount).toBe(14 * 480);
    fitted.maps.forEach((map, m) => {
      expect(Math.abs(correlationOf(map, many.maps[m]))).toBeGreaterThan(0.999);
      expect(dot(map, again.maps[m])).toBeCloseTo(1, 8);
      expect(Math.max(...map)).toBeGreaterThan(-Math.min(...map));
    });
    // The noise has 13 dimensions, of which a map takes one.
    expect(fitted.explainedVariance).toBeCloseTo(901 / 913, 3);
  });

  test('reports the variance that its maps explain, also where clusters overlap', () => {
    const [peaks] = planted(5, 1, 10).peaks;
    const { maps, explainedVariance } = fit({}, [peaks]);
    let explained = 0;
    for (let start = 0; start < peaks.length; start += 14)
      explained += Math.max(...maps.map((map) => dot(map, peaks.subarray(start)) ** 2));
    expect(explainedVariance).toBeCloseTo(explained / dot(peaks, peaks), 10);
  });

  test('samples capped peaks from all epochs', () => {
    const peaks = many.maps.map((map) => Float32Array.from(Array(200).fill(map).flat()));
    const fitted = fit({ mapCount: 4, maxPeaks: 100 }, peaks);
    expect(fitted.peakCount).toBe(100);
    expect(fitted.explainedVariance).toBeCloseTo(1, 8);
  });

  test('survives one artefact that outweighs everything else', () => {
    const artefact = Float32Array.from(many.maps[0], (value) => 1e7 * value);
    expect(
      microstateMapsSchema.parse(fit({ mapCount: 4, restarts: 2 }, [...many.peaks, artefact])).maps,
    ).toHaveLength(4);
  });

  test.each([3, 5, 7])('finds that there are %i maps, and gives plain data', (mapCount) => {
    const fitted = fit({ mapCount: 'auto', restarts: 5 }, planted(mapCount, 1).peaks);
    expect(fitted.maps).toHaveLength(mapCount);
    expect(fitted.criterion.map((entry) => entry.mapCount)).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10]);
    expect(microstateMapsSchema.parse(JSON.parse(JSON.stringify(fitted)))).toEqual(fitted);
  });

  test('refuses peaks that are too few or all alike', () => {
    const alike = Float32Array.from(Array(50).fill(many.maps[0]).flat());
    for (const peaks of [[], [many.peaks[0].subarray(0, 3 * 14)], [alike]])
      for (const mapCount of [2, 'auto'])
        expect(() => fit({ mapCount }, peaks)).toThrow(/too few or too alike/);
  });
});

test('a plateau is one peak, and the ends of an epoch are none', () => {
  const levels = [3, -1, 2, -2, -2, 1, -1, 4, -4];
  const channels = [1, -1].map((sign) => Float64Array.from(levels, (level) => sign * level));
  expect([...peakTopographies(new Epoch(channels, 128))]).toEqual([-2, 2]);
});

describe('back-fitting', () => {
  const layout = { channels: ['F3', 'F4', 'O1', 'O2'], sampleRateHz: 20, epochSamples: 20 };
  const maps = [
    [1, -1, 0, 0],
    [0, 0, 1, -1],
    [1, 1, -1, -1],
    [1, -1, 1, -1],
  ];
  const fitted = { channels: layout.channels, maps, explainedVariance: 1, peakCount: 10 };
  const { columns, compute } = microstateExtractor(settingsOf(), fitted, layout);

  test('counts a known sequence, with zeros for a state that does not occur', () => {
    const states = [...'AAAABBAAAAAACCBBBBAA'].map((letter) => 'ABC'.indexOf(letter));
    const channels = layout.channels.map((_, c) =>
      Float64Array.from(states, (state, i) => 50 * c + i + (-1) ** i * maps[state][c]),
    );
    const values = compute(new Epoch(channels, 20));
    const named = columns.map(({ name }, column) => [name.split('.')[1], values[column]]);
    expect(columns).toEqual(microstateColumns(4));
    expect(Object.fromEntries(named.filter(([, value]) => value !== 0))).toEqual({
      'duration-A': 0.2,
      'occurrence-A': 3,
      'coverage-A': 0.6,
      'duration-B': 0.15,
      'occurrence-B': 2,
      'coverage-B': 0.3,
      'duration-C': 0.1,
      'occurrence-C': 1,
      'coverage-C': 0.1,
      'transition-A-B': 0.5,
      'transition-A-C': 0.5,
      'transition-B-A': 1,
      'transition-C-B': 1,
    });
  });

  test('an epoch without a field has no peaks and no values', () => {
    const bridged = new Epoch(
      layout.channels.map((_, c) => new Float64Array(20).map((__, i) => 4200.1 * c + Math.sin(i))),
      20,
    );
    expect(peakTopographies(bridged)).toHaveLength(0);
    expect(compute(bridged)).toEqual(columns.map(() => NaN));
  });

  test('refuses other channels, too few, short epochs and broken maps', () => {
    const other = { ...layout, channels: layout.channels.toReversed() };
    expect(() => microstateExtractor(settingsOf(), fitted, other)).toThrow(/were fitted on F3, F4, O1, O2/);
    expect(() => checkMicrostates(settingsOf(), { ...layout, channels: ['F3', 'F4', 'O1'] })).toThrow(
      /4 channels/,
    );
    expect(() => checkMicrostates(settingsOf(), { ...LAYOUT, epochSamples: 32 })).toThrow(UserError);
    const isValid = (map) => microstateMapsSchema.safeParse({ ...fitted, maps: maps.with(0, map) }).success;
    expect(
      [
        [1, 0, 0, -1],
        [1, -1],
        [1, 1, 1, 1],
      ].map(isValid),
    ).toEqual([true, false, false]);
  });
});
