import { describe, expect, it, onTestFinished } from 'vitest';
import { inspect } from '../../../src-main/formats/inspect.ts';
import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { dataPath, hasData } from '../../support/data.js';
import { valuesOf } from '../../support/memory-files.js';
import { largestError, reference } from '../../support/reference.js';

const samples = Object.entries(reference('edf')).filter(([name]) => name !== 'madeWith');

async function open(name) {
  const file = await openRecordingFile(dataPath('samples', name));
  onTestFinished(() => file.close());
  return file;
}

describe.skipIf(!hasData)('real files', async () => {
  it.each(samples)('%s reads as in pyEDFlib or MNE', async (name, expected) => {
    const file = await open(name);
    const { channels } = inspect(file);
    // The stored reference has no trigger codes.
    const annotations = file.annotations.filter(({ text }) => !/^\d+$/.test(text));
    expect(channels).toHaveLength(expected.channelCount);
    for (const { index, unit, rateHz, samples: sampleCount, figures } of expected.channels) {
      const { kind, sampleRateHz, mean, min, max } = channels[index];
      const values = valuesOf(file, index);
      const perUnit = kind === 'eeg' ? ({ V: 1e6, mV: 1e3 }[unit] ?? 1) : 1;
      const found = [mean, min, max, ...values.slice(0, 3), values.at(-1)].map((value) => value / perUnit);
      expect([sampleRateHz, values.length]).toEqual([rateHz, sampleCount]);
      expect(largestError(found, figures)).toBeLessThanOrEqual(1e-9 * Math.max(...figures.map(Math.abs)));
    }
    expect(annotations).toHaveLength(expected.annotationCount);
    expect(annotations.slice(0, expected.annotations.length)).toEqual(expected.annotations);
  });

  it.each([
    ['bdf-biosemi-73ch-status.bdf', [0, 128]],
    ['bdf-status-in-microvolts.bdf', [0, 1, 2, 4]],
    ['bdf-record-count-minus-one.bdf', [254, 255]],
  ])('%s has the trigger codes %j', async (name, codes) => {
    const file = await open(`bdf/${name}`);
    expect(new Set(valuesOf(file, file.channels.length - 1))).toEqual(new Set(codes));
  });

  it('takes the length of an unclosed file from its size', async () => {
    expect((await open('bdf/bdf-record-count-minus-one.bdf')).warnings).toEqual([
      expect.stringContaining('Its length, 60 data records,'),
    ]);
  });

  it('tells repeated labels apart', async () => {
    const names = (await open('edf/edfplus-c-duplicate-labels.edf')).channels.map(({ name }) => name);
    expect(names.filter((name) => name.startsWith('F1'))).toEqual(['F1', 'F1 (2)']);
  });

  it('keeps a gap of twelve hours in its place', async () => {
    const file = await open('edf/edfplus-d-12h-gap.edf');
    const view = eegViewOf(file);
    expect(file.gaps).toEqual([{ onsetSec: 6, durationSec: 43_194 }]);
    expect(view.sampleCount).toBe(43_206 * 512);
    expect([...view.read({ startSample: 43_200 * 512 - 1, sampleCount: 2 })[0]]).toEqual([
      NaN,
      Math.fround(valuesOf(file, 0)[6 * 512]),
    ]);
  });
});
