import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { eegViewOf } from '../../src-main/formats/eeg-view.ts';
import { beatsOf } from '../../src-shared/heart/beats.ts';
import { correctedBeats } from '../../src-shared/heart/correct.ts';
import { bodyOf, measuresOver } from '../../src-shared/heart/measures.ts';
import { range } from '../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../src-shared/random.ts';
import { ALL_TIME, readWithin } from '../../src-shared/signal/stream.ts';
import { dataPath, hasData } from '../support/data.js';
import { withRecording } from '../support/edf-writer.js';
import { signalOf, simulatedEcg } from '../support/hearts.js';
import { reference } from '../support/reference.js';

const { variability, eegmatBpm } = reference('heart');
const read = (bytes) =>
  withRecording(Buffer.from(bytes), (file) => {
    const view = eegViewOf(file);
    const [{ header, runs }] = view.streams;
    return {
      ecg: readWithin(runs, ALL_TIME)[0].block[0],
      rateHz: header.sampleRateHz,
      eeg: view.read({ startSample: 0, sampleCount: view.sampleCount }),
    };
  });
const over = (signal, toSec) => measuresOver(bodyOf([signal]), [{ fromSec: 0, toSec }]);
const ofBeats = (beatsSec, toSec) =>
  measuresOver({ beats: { stretches: [beatsSec] }, rates: [], skin: [] }, [{ fromSec: 0, toSec }]);

describe.skipIf(!hasData)('on real ECG', () => {
  const labelled = () =>
    readFileSync(dataPath('heart', 'mitdb-100-beats.csv'), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(','));
  const secOf = (row) => Number(row.find((cell) => cell.includes('.')) ?? row[0] / 360);
  const random = seededRandom(3);
  const tallT = (ecg) => {
    const changed = ecg.slice();
    for (const row of labelled())
      for (let at = -50, top = Math.round(360 * (secOf(row) + 0.28)); at < 50 && top + at < ecg.length; at++)
        changed[top + at] += 2.5 * Math.exp(-0.5 * (at / 16) ** 2);
    return changed;
  };

  test.each([
    ['as it is', (ecg) => ecg],
    ['upside down', (ecg) => ecg.map((mv) => -mv)],
    ['with T waves twice as tall as R', tallT],
    [
      'with noise, hum and wander',
      (ecg) =>
        ecg.map(
          (mv, at) =>
            mv + 0.1 * gaussian(random) + 0.3 * Math.sin((2 * Math.PI * 50 * at) / 360) + Math.sin(at / 200),
        ),
    ],
  ])('finds the labelled beats of MIT-BIH 100 %s', async (_, change) => {
    const { ecg, rateHz } = await read(readFileSync(dataPath('heart', 'mitdb-100.edf')));
    const { beatsSec, faults } = beatsOf([signalOf('ecg', change(ecg), rateHz)]);
    const isNear = (row, sec) => Math.abs(secOf(row) - sec) <= 0.15;
    const rows = labelled();
    const foundCount = rows.filter((row) => beatsSec.some((sec) => isNear(row, sec))).length;
    expect(foundCount / rows.length).toBeGreaterThanOrEqual(0.995);
    expect(foundCount / beatsSec.length).toBeGreaterThanOrEqual(0.995);
    expect(faults.map(({ kind, sec }) => `${kind} ${rows.find((row) => isNear(row, sec)).at(-1)}`)).toEqual(
      rows.filter((row) => row.at(-1) === 'A').map(() => 'ectopic A'),
    );
  });

  test('gives NeuroKit2’s rate for each usable eegmat file, and none for noise or for EEG', async () => {
    const files = Object.entries(
      unzipSync(readFileSync(dataPath('eegmat.zip')), { filter: ({ name }) => name.endsWith('.edf') }),
    );
    expect(files).toHaveLength(36);
    for (const [path, bytes] of files) {
      const name = /Subject\d+_\d/.exec(path)[0];
      const { ecg, rateHz, eeg } = await read(bytes);
      const { meanBpm } = over(signalOf('ecg', ecg, rateHz), ecg.length / rateHz);
      if (['Subject02_1', 'Subject20_2'].includes(name)) expect(meanBpm, name).toBeUndefined();
      else expect(Math.abs(meanBpm - eegmatBpm[name]), name).toBeLessThan(2);
      expect(over(signalOf('ecg', eeg[0], rateHz), ecg.length / rateHz), name).toEqual({});
    }
  });
});

test.each(variability)('the measures are those of NeuroKit2: $name', ({ beatsSec, expected }) => {
  const found = ofBeats(beatsSec, beatsSec.at(-1) + 0.1);
  for (const [id, value] of Object.entries(expected)) expect(found[id] / value, id).toBeCloseTo(1, 6);
});

test.each([
  [1.5, []],
  [8, ['meanBpm']],
  [15, ['meanBpm', 'rmssdMs']],
  [60, ['meanBpm', 'rmssdMs', 'sdnnMs', 'pnn50', 'hfMs2']],
])('a period of %d s gives only what it is long enough for', (toSec, ids) => {
  expect(Object.keys(ofBeats(variability[0].beatsSec, toSec))).toEqual(ids);
});

test('a stretch of noise has no beats, and the heartbeat on either side is kept', () => {
  const random = seededRandom(5);
  const ecg = simulatedEcg(90).map((uv, at) =>
    at >= 30 * 128 && at < 60 * 128 ? 400 * gaussian(random) : uv,
  );
  const body = bodyOf([signalOf('ecg', ecg, 128)]);
  expect(body.beats.beatsSec.filter((sec) => sec > 32 && sec < 58)).toEqual([]);
  expect(
    [0, 30, 60].map((fromSec) => 'meanBpm' in measuresOver(body, [{ fromSec, toSec: fromSec + 30 }])),
  ).toEqual([true, false, true]);
});

test('a missed, an extra and an early beat are each marked and put right', () => {
  const even = range(60).map((at) => 0.8 * at);
  const spoiled = [...even.filter((_, at) => at !== 10).with(39, 31.75), 16.3].sort((a, b) => a - b);
  const { correctedSec, faults } = correctedBeats(spoiled);
  expect(faults.map(({ kind }) => kind)).toEqual(['missed', 'extra', 'ectopic']);
  expect(correctedSec.map((sec) => sec.toFixed(6))).toEqual(even.map((sec) => sec.toFixed(6)));
});

test('a pulse is timed on its upstroke, either way up', () => {
  const wave = range(64 * 40).map((at) => {
    const turn = (at / 64 / 0.75) % 1;
    return (
      1e5 + 300 * Math.exp(-(((turn - 0.2) / 0.09) ** 2)) + 140 * Math.exp(-(((turn - 0.45) / 0.18) ** 2))
    );
  });
  for (const sign of [1, -1])
    expect(
      over(
        signalOf(
          'ppg',
          wave.map((value) => sign * value),
          64,
        ),
        40,
      ).meanBpm,
    ).toBeCloseTo(80, 0);
});

test('skin conductance gives its level, and responses of their true size', () => {
  const response = (sec) =>
    sec > 0
      ? 0.5 * Math.sin(Math.min(1, sec / 2) * (Math.PI / 2)) ** 2 * Math.exp(-Math.max(0, sec - 2) / 2)
      : 0;
  const valuesNs = range(60 * 16).map(
    (at) => 1000 * (4 + response(at / 16 - 10) + response(at / 16 - 30) + 0.04 * response(at / 16 - 50)),
  );
  const found = over(signalOf('eda', valuesNs, 16, 'nS'), 60);
  expect(found.skinResponsesPerMin).toBe(2);
  expect(found.skinResponseUs).toBeCloseTo(0.5, 1);
  expect(found.skinLevelUs).toBeCloseTo(4.05, 2);
  expect(over(signalOf('eda', valuesNs, 16, 'counts'), 60)).toEqual({});
});
