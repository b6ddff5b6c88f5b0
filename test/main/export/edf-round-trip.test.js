import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { edf } from '../../../src-main/formats/edf/read-edf.ts';
import { writeEdf } from '../../../src-main/formats/edf/write-edf.ts';
import { edfLabels } from '../../../src-main/formats/edf/write-header.ts';
import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { blankFiller, restoreStudy, studyAnnotations } from '../../../src-main/formats/study/annotations.ts';
import {
  FREE_RECORDING,
  labelledRecording,
  SIX_SITUATIONS,
  withOptions,
} from '../../../src-shared/study/protocol/protocol.ts';
import { ANNOTATION_KINDS, REVIEW_STATES } from '../../../src-shared/study/session/reviewing.ts';
import { answer, exportedSession, note, phase, wave, written } from '../../support/exported.js';

const write = (exported, format = 'edf') =>
  written((sink, context) => writeEdf(sink, exported, { format }, context));

async function readBack(bytes) {
  const source = {
    name: 'own.edf',
    size: bytes.length,
    read: (start, length) => bytes.subarray(start, start + length),
  };
  const file = await edf.open(source, { options: {}, siblings: () => [], tick: async () => {} });
  const view = eegViewOf(file);
  const study = restoreStudy(file.annotations, view.sampleRateHz, view.sampleCount);
  return {
    study,
    samples: blankFiller(view.read({ startSample: 0, sampleCount: study.sampleCount }), 0, study),
  };
}

const timed = ({ session }) =>
  studyAnnotations(session).map(({ startSample, sampleCount, text }) => ({
    onsetSec: startSample / 128,
    durationSec: sampleCount / 128,
    text,
  }));

const inTime = (records) =>
  records.toSorted((a, b) => (a.startSample ?? a.sample) - (b.startSample ?? b.sample));

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 30 }),
  fc.string({
    unit: fc.constantFrom('\x14', '\x15', '\0', '\n', '"', '\\', '@', ' ', '/', '=', 'a', '\ufeff', '\ud83d'),
  }),
  fc.constantFrom(
    'Phase: recall/situation 1',
    'Answer: sam/valence/situation 1 = 1',
    'BAD_ACQ_SKIP',
    'BAD_ACQ_SKIP gap: x',
    'BAD_missing: channel 1 (F3)',
    'Event: Paused',
    'BAD_Manual/F3: Blink',
    'Automatic: Blink',
    'Review: state = "excluded"',
    'Note: "a"',
    'Stillwave setup: {} (1/1)',
  ),
);

const sessions = fc.integer({ min: 1, max: 1500 }).chain((count) => {
  const sample = fc.nat(count);
  const span = fc
    .tuple(sample, fc.nat(200))
    .map(([startSample, length]) => ({ startSample, sampleCount: Math.min(length, count - startSample) }));
  const spans = (fields) =>
    fc.array(
      fc.tuple(span, fc.record(fields)).map(([a, b]) => ({ ...a, ...b })),
      { maxLength: 5 },
    );
  const place = { trial: fc.option(fc.integer({ min: 1, max: 6 })), attempt: fc.integer({ min: 1, max: 3 }) };
  const channel = fc
    .tuple(fc.integer({ min: -200_000, max: 200_000 }), fc.constantFrom(0, 1e-4, 50, 1e5), span)
    .map(([offset, size, lost]) =>
      wave(count, (i) => offset / 1.1 + size * Math.sin(i)).fill(
        NaN,
        lost.startSample,
        lost.startSample + lost.sampleCount,
      ),
    );
  return fc.tuple(
    fc.array(channel, { minLength: 1, maxLength: 4 }),
    fc.record({
      sampleRateHz: fc.oneof(
        fc.constantFrom(128, 250.5, 1000 / 3, 0.5),
        fc.double({ min: 1, max: 2000, noNaN: true }),
      ),
      dataKind: fc.constantFrom('measured', 'replayed', 'simulated'),
      preprocessed: fc.boolean(),
      phases: spans({ name: text, ...place, complete: fc.boolean() }),
      gaps: spans({ reason: text }),
      annotations: spans({
        text,
        kind: fc.constantFrom(...ANNOTATION_KINDS),
        channels: fc.option(fc.array(text, { minLength: 1, maxLength: 3 }), { nil: undefined }),
        isBad: fc.constantFrom(true, undefined),
      }),
      review: fc.record({
        state: fc.constantFrom(...REVIEW_STATES),
        badChannels: fc.array(text, { maxLength: 2 }),
        overrides: fc.constantFrom({}, { 2: 'severe', hamaAfter: 'light' }),
        note: text,
        dismissed: fc.constant([]),
      }),
      responses: fc.array(
        fc.record({
          form: text,
          ...place,
          item: text,
          value: fc.oneof(fc.integer(), text),
          carried: fc.boolean(),
          sample: fc.option(sample),
        }),
        { maxLength: 5 },
      ),
    }),
  );
});

test('any session comes back as it was written', async () => {
  await fc.assert(
    fc.asyncProperty(sessions, fc.constantFrom('edf', 'bdf'), async ([original, changes], format) => {
      const exported = exportedSession(original, changes);
      const { study, samples } = await readBack((await write(exported, format)).bytes);
      for (const key of [
        'protocol',
        'sampleCount',
        'sampleRateHz',
        'channels',
        'dataKind',
        'preprocessed',
        'review',
      ])
        expect(study[key]).toEqual(exported.session[key]);
      for (const key of ['phases', 'gaps', 'annotations', 'responses'])
        expect(study[key]).toEqual(inTime(changes[key]));
      original.forEach((values, channel) => {
        const known = values.filter(Number.isFinite);
        const stepUv = (Math.max(...known) - Math.min(...known) + 3) / (format === 'edf' ? 2 ** 16 : 2 ** 24);
        const isSame = (value, i) =>
          Number.isNaN(value)
            ? Number.isNaN(samples[channel][i])
            : Math.abs(samples[channel][i] - value) <= stepUv;
        expect(values.findIndex((value, i) => !isSame(value, i))).toBe(-1);
      });
    }),
    { numRuns: 60 },
  );
});

test('a recording of several pieces keeps its samples, and a loss that spans two of them', async () => {
  const values = wave(600_000, (i) => i % 1000).fill(NaN, 262_100, 262_200);
  const { study, samples } = await readBack((await write(exportedSession([values]))).bytes);
  expect(study.missing).toEqual([{ channel: 0, startSample: 262_100, sampleCount: 100 }]);
  expect(values.findIndex((value, i) => !Object.is(value, Math.round(samples[0][i])))).toBe(-1);
});

test.each([
  labelledRecording(12.5),
  FREE_RECORDING,
  withOptions(FREE_RECORDING, { baseline: false, situations: [], durationSec: 30 }),
  withOptions(SIX_SITUATIONS, {
    baseline: false,
    situations: Array(6).fill({ title: 'امتحان', prompt: '🙂 @@ 試験'.repeat(60) }),
  }),
])('the protocol $id is restored, from texts that pyedflib reads whole', (protocol) => {
  const texts = timed(exportedSession([wave(128, Number)], { protocol }));
  expect(restoreStudy(texts, 128, 128).protocol).toEqual(protocol);
  expect(Math.max(...texts.map(({ text }) => Buffer.byteLength(text)))).toBeLessThanOrEqual(512);
});

test('foreign, shortened, resampled and incomplete files are not taken for sessions', () => {
  const texts = timed(exportedSession([wave(256, Number)], { phases: [phase('recall', 1, 0, 100)] }));
  expect(restoreStudy(texts, 128, 256).phases).toHaveLength(1);
  expect(restoreStudy(texts.slice(-1), 128, 256)).toBeNull();
  expect(restoreStudy(texts, 128, 128)).toBeNull();
  expect(restoreStudy(texts, 256, 512)).toBeNull();
  expect(restoreStudy(texts.slice(1), 128, 256)).toBeNull();
});

test.each([
  'Answer: sam/valence/situation 1 = 12',
  'Answer: hamaBefore/tension = "a"',
  'Answer: hamaAfter/total = 57',
  'Phase: recall/situation 7',
  'BAD_missing: channel 2 (F4)',
])('%s is not valid, and stays a note', (invalid) => {
  const responses = [answer('hamaBefore', null, 'tension', 4), answer('hamaAfter', null, 'total', 56)];
  const texts = [
    ...timed(exportedSession([wave(128, Number)], { responses })),
    { onsetSec: 0, durationSec: 0, text: invalid },
  ];
  expect(restoreStudy(texts, 128, 128)).toMatchObject({
    responses,
    phases: [],
    missing: [],
    annotations: [note(0, invalid)],
  });
});

test('a range too wide for 16 bits is warned of, and one too wide for the header refused', async () => {
  const wide = exportedSession([Float32Array.of(-187_500, 187_500)]);
  expect((await write(wide)).warnings).toEqual([expect.stringMatching(/F3.*5\.7 µV.*BDF/)]);
  expect((await write(wide, 'bdf')).warnings).toEqual([]);
  await expect(write(exportedSession([Float32Array.of(0, -2e7)]))).rejects.toThrow(/F3 has values of 10 V/);
});

test.each([
  ['2001-09-03T08:05:09', '03-SEP-2001', '03.09.0108.05.09'],
  ['2001-09-03T00:05:09+02:00', '03-SEP-2001', '03.09.0100.05.09'],
  ['1984-12-31T10:00:00Z', 'X', '01.01.8500.00.00'],
  [null, 'X', '01.01.8500.00.00'],
])('the two start dates agree for %s', async (startedAt, long, short) => {
  const { bytes } = await write(
    exportedSession([Float32Array.of(1)], { startedAt, participant: 'Zoë 1', dataKind: 'replayed' }),
  );
  expect(bytes.toString('latin1', 8, 184).split(/ {2,}/)).toEqual([
    'Zo%C3%AB_1 X X X',
    `Startdate ${long} X X Stillwave_replayed`,
    short,
  ]);
});

test('labels are short, ASCII and distinct', () => {
  expect(edfLabels(['Fp1', 'Électrode frontale 1', 'Électrode frontale 2', 'EDF Annotations'])).toEqual([
    'Fp1',
    'EEG Electrode fr',
    'EEG Electro-2',
    'EEG EDF Annotati',
  ]);
});
