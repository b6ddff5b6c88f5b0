import { expect, test } from 'vitest';
import { edfBytes, recordTime, withRecording } from '../../support/edf-writer.js';

test.each([
  [false, 2501, 30],
  [true, 2501, 20],
  [true, 44_001, 3],
])(
  'long records give their annotations and any span (BDF %s, %i samples, %i records)',
  (bdf, perRecord, count) => {
    const stored = (channel, sample) => ((sample * 7919 + channel) % 65536) - 32768;
    const run = (channel, first, length) => Array.from({ length }, (_, i) => stored(channel, first + i));
    const records = [...Array(count).keys()];
    const bytes = edfBytes({
      bdf,
      signals: ['C3', 'C4'].map((label, channel) => ({
        label,
        records: records.map((record) => run(channel, record * perRecord, perRecord)),
      })),
      lists: records.map((record) => recordTime(record) + (record === 2 ? '+2.5\x14Blink\x14\0' : '')),
    });
    return withRecording(bytes, (file) => {
      expect(file.annotations).toEqual([{ onsetSec: 2.5, durationSec: 0, text: 'Blink' }]);
      for (const [startSample, sampleCount] of [
        [perRecord + 5, 3],
        [7, count * perRecord - 9],
      ]) {
        const [values] = file.read([1], { startSample, sampleCount });
        expect(values.findIndex((value, i) => value !== stored(1, startSample + i))).toBe(-1);
      }
    });
  },
);
