import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { EXPORTERS } from '../../../src-main/export/registry.ts';
import { range } from '../../../src-shared/numbers.ts';
import { answer, exportedSession, note, phase, wave, written } from '../../support/exported.js';
import { temporaryFolder } from '../../support/folders.js';
import { hasPython, PYTHON } from '../../support/python.js';
import { DASPS_HAMA_BANDS } from '../../support/named.js';

const LONG_TEXT = '参加者は目を閉じた · تنفس المشارك ببطء · участник спокоен 🙂 '.repeat(3);
const COUNT = 60 * 128 - 37;
const CASES = {
  // An Emotiv offset, a flat channel, a known amplitude, and limits with more digits than their field.
  visit: exportedSession(
    [
      wave(COUNT, (i) => 4200 + 80 * Math.sin(i / 3)),
      wave(COUNT, () => -187500.02),
      wave(COUNT, (i) => 50 * Math.sin((Math.PI * i) / 8)),
      wave(COUNT, (i) => (i % 2 ? -1234.56787 : -1233.00049)),
    ],
    {
      participant: 'P 01',
      dataKind: 'simulated',
      startedAt: '2024-02-29T23:59:58.750Z',
      gaps: [{ startSample: 1000, sampleCount: 300, reason: 'No signal' }],
      phases: [phase('recall', 2, 2000, 1920)],
      responses: [
        answer('sam', 2, 'valence', 3, { sample: COUNT }),
        answer('debriefing', null, 'note', '=1+1\x07 <b>&é'),
      ],
      annotations: range(350).map((index) => note(index * 21, `${LONG_TEXT}${index}`)),
    },
  ),
  fractional: exportedSession([wave(3000, (i) => i)], {
    sampleRateHz: 255.9731,
    channels: ['Électrode frontale gauche'],
  }),
};
const FULL_RANGE = { edf: 2 ** 16 - 1, bdf: 2 ** 24 - 1 };

describe.skipIf(!hasPython)('other programs', () => {
  let read;
  beforeAll(async () => {
    const folder = temporaryFolder();
    for (const [name, exported] of Object.entries(CASES)) {
      for (const format of ['edf', 'bdf']) {
        const { bytes } = await written((sink, context) => EXPORTERS[format].write(sink, exported, context));
        writeFileSync(join(folder, `${name}.${format}`), bytes);
      }
    }
    const formula = { ...CASES.visit.session, participant: '=SUM(A1:A9)' };
    writeFileSync(
      join(folder, 'ratings.xlsx'),
      await EXPORTERS['ratings-xlsx'].bytes([formula], DASPS_HAMA_BANDS),
    );
    const script = join(import.meta.dirname, 'read-outside.py');
    read = JSON.parse(execFileSync(PYTHON, [script, folder], { maxBuffer: 2 ** 26 }));
  }, 120_000);

  describe.each(['edf', 'bdf'].flatMap((format) => ['pyedflib', 'mne'].map((tool) => [format, tool])))(
    '%s in %s',
    (format, tool) => {
      test.each(Object.keys(CASES))('%s: samples are within a step, and filler is in range', (name) => {
        const { samples, rateHz } = read[`${name}.${format}`][tool];
        expect(rateHz).toBeCloseTo(CASES[name].session.sampleRateHz, 6);
        CASES[name].samples.forEach((values, channel) => {
          const known = values.filter(Number.isFinite);
          const [lowest, highest] = [Math.min(...known), Math.max(...known)];
          const stepUv = Math.max(1, highest - lowest) / FULL_RANGE[format];
          const errors = Array.from(values, (value, i) =>
            Number.isNaN(value) ? 0 : Math.abs(samples[channel][i] - value),
          );
          expect(Math.max(...errors)).toBeLessThanOrEqual(stepUv);
          expect(Math.min(...samples[channel])).toBeGreaterThanOrEqual(lowest - stepUv);
          expect(Math.max(...samples[channel])).toBeLessThanOrEqual(highest + stepUv);
        });
      });

      test('all of 350 long non-Latin notes are whole and in place, with the phase, rating, gap and padding', () => {
        const { annotations, start, labels } = read[`visit.${format}`][tool];
        const spans = annotations.map(([onset, duration, text]) =>
          note(Math.round(onset * 128), text, 'marker', Math.round(Math.max(0, duration) * 128)),
        );
        expect(spans.filter(({ text }) => text.startsWith('参'))).toEqual(CASES.visit.session.annotations);
        expect(spans).toContainEqual(note(2000, 'Phase: recall/situation 2', 'marker', 1920));
        expect(spans).toContainEqual(note(COUNT, 'Answer: sam/valence/situation 2 = 3'));
        expect(spans).toContainEqual(note(1000, 'BAD_ACQ_SKIP gap: No signal', 'marker', 300));
        expect(spans).toContainEqual(note(COUNT, 'BAD_ACQ_SKIP', 'marker', 37));
        expect(start).toBe('2024-02-29T23:59:58');
        expect(labels).toEqual(['F3', 'F4', 'O1', 'O2']);
      });
    },
  );

  test.each(['edf', 'bdf'])(
    '%s names the code and the kind of data, and MNE skips exactly the filler',
    (format) => {
      expect(read[`visit.${format}`].pyedflib).toMatchObject({
        code: 'P 01',
        equipment: 'Stillwave simulated',
      });
      expect(read[`visit.${format}`].mne.goodCount).toBe(COUNT - 300);
      expect(read[`fractional.${format}`].mne.goodCount).toBe(3000);
    },
  );

  test('openpyxl reads numbers as numbers, and what looks like a formula as text', () => {
    const { Ratings, Answers } = read['ratings.xlsx'];
    expect(Ratings[1].slice(0, 3)).toEqual([
      ['s', '=SUM(A1:A9)'],
      ['n', 1],
      ['s', 'simulated'],
    ]);
    expect(Answers.map((row) => row[7])).toEqual([
      ['s', 'value'],
      ['n', 3],
      ['s', '=1+1 <b>&é'],
    ]);
  });
});
