import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readDaspsKind } from '../../../src-main/formats/dasps/mat.ts';
import { writeDasps } from '../../../src-main/formats/dasps/write-dasps.ts';
import { matOf } from '../../../src-main/formats/dasps/write-mat.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { answer, readDasps, visit, written } from '../../support/layouts.js';

const wave = (hz, sec) => 20 * Math.sin(2 * Math.PI * hz * sec);
const base = visit({ preprocessed: true });
const variant = (changes) => ({ ...base, session: { ...base.session, ...changes } });

/** Against `uvAt` on the source's clock, on which each situation follows 1 s of rest. */
function largestErrorUv(samples, uvAt) {
  const errors = samples.map((values, channel) =>
    values.reduce(
      (most, uv, index) =>
        Math.max(most, Math.abs(uv - uvAt(1 + Math.floor(index / 3840) + index / 128, channel))),
      0,
    ),
  );
  return Math.max(...errors);
}

it('imports again with the same samples and answers', async () => {
  const responses = [
    ...base.session.responses,
    answer('mostDistressing', null, '2', 1),
    answer('mostDistressing', null, '4', 1),
  ];
  const { root, warnings } = await written(writeDasps, [variant({ participant: 'S07', responses })]);
  const [session] = await readDasps(root);
  expect(warnings).toEqual([]);
  expect(session.participant).toBe('S07');
  expect(session.samples[13].subarray(-3840)).toEqual(base.samples[13].subarray(156 * 128, 186 * 128));
  expect(session.responses.map(({ value }) => value)).toEqual([
    12,
    1,
    7,
    2,
    7,
    3,
    7,
    4,
    7,
    5,
    7,
    6,
    7,
    27,
    'Family issues, Deadline',
  ]);
});

it('band-passes, resamples and reorders a raw session, keeping its timing', async () => {
  const channels = ['Cz', ...EPOC_CHANNELS.toReversed()];
  const uvAt = (sec, channel) =>
    4200 + wave(1, sec) + wave(60, sec) + wave(8 + EPOC_CHANNELS.indexOf(channels[channel]), sec);
  const { root } = await written(writeDasps, [visit({ sampleRateHz: 250, channels, uvAt })]);
  expect(
    largestErrorUv((await readDasps(root))[0].samples, (sec, channel) => wave(8 + channel, sec)),
  ).toBeLessThan(0.2);
  expect(readFileSync(join(root, 'README.txt'), 'utf8')).toContain(
    'S01: participant P01; measured; band-passed; resampled from 250 Hz',
  );
});

const { phases, responses } = base.session;
it.each([
  [{ channels: ['TP9', ...EPOC_CHANNELS.slice(1)] }, 'it lacks AF3'],
  [{ sampleRateHz: 64 }, 'below 100 Hz'],
  [{ phases: phases.slice(2) }, 'it has 5 situations'],
  [{ phases: phases.with(3, { ...phases[3], complete: false }) }, 'situation 2 has no whole recall'],
  [{ gaps: [{ startSample: 200, sampleCount: 1 }] }, 'the recitation of situation 1 has a gap'],
  [{ gaps: [{ startSample: 200, sampleCount: 0 }] }, 'the recitation of situation 1 has a gap'],
  [{ responses: responses.slice(0, -1) }, 'situation 6 is not rated'],
])('refuses when no session fits: case %#', async (changes, reason) => {
  await expect(written(writeDasps, [variant(changes)])).rejects.toThrow(reason);
});

it('numbers people once each, names what it left out, and marks simulated signal', async () => {
  const { root, warnings } = await written(writeDasps, [
    variant({ id: 1, participant: 'A', phases: [] }),
    variant({ id: 2, participant: 'B' }),
    variant({ id: 3, participant: 'B' }),
    variant({ id: 4, participant: 'C', dataKind: 'simulated' }),
  ]);
  expect(warnings).toEqual([
    expect.stringContaining('Session 1 (A): it has 0 situations'),
    expect.stringContaining('Session 3 (B): the layout has one recording per person'),
    expect.stringContaining('mixes measured and simulated'),
  ]);
  const kindOf = (code) =>
    readDaspsKind(readFileSync(join(root, `Preprocessed data .mat/${code}preprocessed.mat`)));
  expect([await kindOf('S01'), await kindOf('S02')]).toEqual(['measured', 'simulated']);
});

it('does not let a gap beside a phase spread into it', async () => {
  const { root } = await written(writeDasps, [
    visit({
      gaps: [
        { startSample: 100, sampleCount: 28 },
        { startSample: 31 * 128, sampleCount: 9 },
      ],
    }),
  ]);
  expect(await readDasps(root)).toHaveLength(1);
});

it('does not take an unknown mark for measured signal', async () => {
  await expect(readDaspsKind(await matOf({ stillwave_data_kind: 'made up' }))).rejects.toThrow(
    'is not one of',
  );
});
