import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inspect } from '../../../src-main/formats/inspect.ts';
import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { range } from '../../../src-shared/numbers.ts';
import { edfBytes, recordTime, withRecording } from '../../support/edf-writer.js';
import { valuesOf } from '../../support/memory-files.js';
import { largestError } from '../../support/reference.js';

const records = [
  [1, 2],
  [3, 4],
  [5, 6],
];
const inspected = (edf) => withRecording(edfBytes(edf), inspect);

const anyFile = fc
  .record({ bdf: fc.boolean(), recordCount: fc.integer({ min: 1, max: 5 }) })
  .chain(({ bdf, recordCount }) => {
    const digitalMin = bdf ? -(2 ** 23) : -(2 ** 15);
    const digitalMax = -digitalMin - 1;
    const exactly = (length, item) => fc.array(item, { minLength: length, maxLength: length });
    const signal = fc.integer({ min: 1, max: 9 }).chain((perRecord) =>
      fc.record({
        records: exactly(recordCount, exactly(perRecord, fc.integer({ min: digitalMin, max: digitalMax }))),
        // A maximum below the minimum is allowed, and inverts the signal.
        physicalMin: fc.integer({ min: -5000, max: 5000 }),
        physicalMax: fc.integer({ min: -5000, max: 5000 }),
        digitalMin: fc.constant(digitalMin),
        digitalMax: fc.constant(digitalMax),
        unit: fc.constantFrom('uV', 'µV', 'mV', 'V'),
      }),
    );
    return fc.record({
      bdf: fc.constant(bdf),
      signals: fc.array(signal, { minLength: 1, maxLength: 4 }),
      recordSec: fc.constantFrom(0.1, 0.5, 1, 30),
      padding: fc.constantFrom(' ', '\0'),
    });
  });

describe('a written file', async () => {
  it('reads back in microvolts, at its own rates', async () => {
    await fc.assert(
      fc.asyncProperty(anyFile, (edf) =>
        withRecording(edfBytes(edf), (file) => {
          expect(file).toMatchObject({ format: edf.bdf ? 'BDF' : 'EDF', warnings: [] });
          edf.signals.forEach((signal, index) => {
            const uvPerUnit = { mV: 1e3, V: 1e6 }[signal.unit] ?? 1;
            const expectedUv = signal.records.flat().map((digital) => {
              const share = (digital - signal.digitalMin) / (signal.digitalMax - signal.digitalMin);
              return (signal.physicalMin * (1 - share) + signal.physicalMax * share) * uvPerUnit;
            });
            expect(file.channels[index].sampleRateHz).toBe(signal.records[0].length / edf.recordSec);
            expect(largestError(valuesOf(file, index), expectedUv)).toBeLessThan(1e-9 * uvPerUnit);
          });
        }),
      ),
    );
  });

  it('does not show the name in its header', async () => {
    expect(
      await withRecording(edfBytes({ signals: [{ records }] }), (file) =>
        JSON.stringify([file, inspect(file)]),
      ),
    ).not.toContain('Givenname');
  });
});

describe('channels', async () => {
  it.each([
    ['EEG T3-REF', 'uV', 'T7', 'eeg'],
    ['EEG Fpz-Cz', 'uV', 'Fpz-Cz', 'eeg'],
    ['C3-A2', 'uV', 'C3-A2', 'eeg'],
    ['O2-M1', 'uV', 'O2-M1', 'eeg'],
    ['EEG001', 'uV', 'EEG001', 'eeg'],
    ['B17', 'uV', 'B17', 'eeg'],
    ['E1-M2', 'uV', 'E1-M2', 'other'],
    ['COUNTER', 'uV', 'COUNTER', 'other'],
    ['CQ_AF3', 'uV', 'CQ_AF3', 'other'],
    ['T3', 'DegC', 'T3', 'other'],
  ])('%s in %s is %s, of kind %s', async (label, unit, name, kind) => {
    expect((await inspected({ signals: [{ label, unit, records }] })).channels).toMatchObject([
      { name, kind, samples: 6, mean: 3.5, min: 1, max: 6 },
    ]);
  });

  it('says when it assumes microvolts', async () => {
    expect((await inspected({ signals: [{ unit: '', records }] })).warnings).toEqual([
      '1 electrode states no unit. Microvolts were assumed.',
    ]);
  });

  it('cannot be played if none is of a kind that is kept', async () => {
    const bytes = edfBytes({ signals: [{ label: 'EMG', records }] });
    await expect(withRecording(bytes, eegViewOf)).rejects.toThrow('holds no EEG');
  });

  it('are played at one rate, with a warning for the others', async () => {
    const bytes = edfBytes({ signals: [{ records }, { label: 'O1', records: [[1], [2], [3]] }] });
    expect(await withRecording(bytes, eegViewOf)).toMatchObject({
      channels: ['Cz'],
      warnings: [expect.stringContaining('Left out O1')],
    });
  });
});

describe('EDF+', async () => {
  it('gives annotations in order from the first sample, and counts malformed ones', async () => {
    const lists = [
      `${recordTime(0.5)}+2.5\x151.25\x14Éveil\x14仰卧\x14\0`,
      `${recordTime(1.5)}soon\x14Lost\x14\0+1\x14Early\x14\0`,
      recordTime(2.5),
    ];
    expect(await inspected({ signals: [{ records }], lists })).toMatchObject({
      format: 'EDF+C',
      annotations: [
        { onsetSec: 0.5, durationSec: 0, text: 'Early' },
        { onsetSec: 2, durationSec: 1.25, text: 'Éveil' },
        { onsetSec: 2, durationSec: 1.25, text: '仰卧' },
      ],
      warnings: ['Left out 1 malformed annotation.'],
    });
  });

  it('keeps every sample at its time across gaps', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.nat(5), { maxLength: 6 }), fc.nat(), (lostCounts, start) => {
        const timeline = [];
        const lists = [0, ...lostCounts].map((lostCount, record) => {
          timeline.push(...new Array(lostCount).fill(NaN), record, -record - 1);
          return recordTime((timeline.length - 2) / 10);
        });
        const signals = [{ records: range(lists.length).map((record) => [record, -record - 1]) }];
        return withRecording(
          edfBytes({ signals, lists, recordSec: 0.2, header: { reserved: 'EDF+D' } }),
          (file) => {
            const view = eegViewOf(file);
            const startSample = start % timeline.length;
            expect(view.gaps.map(({ sampleCount }) => sampleCount)).toEqual(lostCounts.filter(Boolean));
            expect([...view.read({ startSample, sampleCount: view.sampleCount - startSample })[0]]).toEqual(
              timeline.slice(startSample),
            );
          },
        );
      }),
    );
  });

  it('takes a rounded record time for no gap', async () => {
    const lists = [0, 0.333, 0.667].map(recordTime);
    expect(
      (await inspected({ signals: [{ records }], lists, recordSec: 0.333333, header: { reserved: 'EDF+D' } }))
        .gaps,
    ).toEqual([]);
  });
});
