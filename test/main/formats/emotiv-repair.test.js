import { describe, expect, it } from 'vitest';
import { inspect } from '../../../src-main/formats/inspect.ts';
import { range } from '../../../src-shared/numbers.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { daspsFile, hasData } from '../../support/data.js';
import { edfBytes, withRecording } from '../../support/edf-writer.js';
import { valuesOf } from '../../support/memory-files.js';
import { largestError } from '../../support/reference.js';

const FAULTY = { label: 'F7', physicalMin: 0, physicalMax: 16000, digitalMin: 0, digitalMax: 1_520_000 };
const wrapped = (count) => Math.round((count * 95) / 1.95) % 65536;
const read = (signal) =>
  withRecording(edfBytes({ signals: [{ ...FAULTY, ...signal }] }), (file) => ({
    valuesUv: valuesOf(file, 0),
    warnings: file.warnings,
  }));

it('recovers all 16,384 readings, and says so', async () => {
  const counts = range(2 ** 14);
  expect(await read({ records: [counts.map(wrapped)] })).toEqual({
    valuesUv: counts.map((count) => count / 1.95),
    warnings: [expect.stringContaining('Repaired F7')],
  });
});

it('repairs nothing in a channel of which one sample does not fit', async () => {
  const taken = new Set(range(2 ** 14).map(wrapped));
  const stray = range(100).find((stored) => !taken.has(stored));
  const { valuesUv, warnings } = await read({ records: [[wrapped(8200)], [stray]] });
  expect(largestError(valuesUv, [wrapped(8200) / 95, stray / 95])).toBeLessThan(1e-9);
  expect(warnings).toEqual([expect.stringContaining('not repaired')]);
});

it('leaves contact quality to its header', async () => {
  expect(await read({ label: 'CQ_F7', records: [[380]] })).toEqual({
    valuesUv: [expect.closeTo(4, 9)],
    warnings: [],
  });
});

describe.skipIf(!hasData)('DASPS raw files', async () => {
  const f7Of = ({ channels }) => channels.find(({ name }) => name === 'F7');

  it('gives S01 its check values, and no name', async () => {
    await withRecording(daspsFile('/S01.edf'), (file) => {
      const found = inspect(file);
      const firstUv = valuesOf(file, file.channels.indexOf(f7Of(file))).slice(0, 3);
      expect(found.channels).toHaveLength(36);
      expect(found.channels.filter(({ kind }) => kind === 'eeg').map(({ name }) => name)).toEqual(
        EPOC_CHANNELS,
      );
      expect(largestError([...firstUv, f7Of(found).mean], [4222.05, 4214.87, 4205.13, 4226.1])).toBeLessThan(
        0.005,
      );
      expect(found.warnings).toContainEqual(
        expect.stringContaining('Repaired F7, FC5, P7, O2, T8, F4, AF4:'),
      );
      expect(JSON.stringify(found)).not.toContain('Givenname');
    });
  });

  it('gives S08 a span wider than 16 bits hold', async () => {
    const { min, max } = f7Of(await withRecording(daspsFile('/S08.edf'), inspect));
    expect(largestError([min, max], [3137.9, 5717.4])).toBeLessThan(0.05);
  });
});
