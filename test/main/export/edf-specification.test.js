// The writer against Kemp and Olivan 2003, sections 2.1 and 2.2, by a reading of the bytes that shares no code with it.
import * as fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { writeEdf } from '../../../src-main/formats/edf/write-edf.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { exportedSession, note, wave, written } from '../../support/exported.js';

afterEach(() => vi.unstubAllEnvs());

const bytesOf = async (exported, format = 'edf') =>
  (await written((sink, context) => writeEdf(sink, exported, { format }, context))).bytes;
const DATE = String.raw`(\d\d-[A-Z]{3}-\d{4}|X)`;
const LIST = /^([+-]\d+(?:\.\d+)?)(?:\x15(\d+(?:\.\d+)?))?\x14([^\0-\x08\x0b\x0c\x0e-\x1f]*)\x14$/u; // eslint-disable-line no-control-regex

function checkFile(bytes, format) {
  const [name, width] = format === 'bdf' ? ['BDF', 3] : ['EDF', 2];
  const text = (at, length) => bytes.toString('latin1', at, at + length).trimEnd();
  const count = Number(text(252, 4));
  const column = (before, length) =>
    range(count).map((signal) => text(256 + before * count + length * signal, length));
  expect(text(0, 8)).toBe(format === 'bdf' ? '\xffBIOSEMI' : '0');
  expect(text(1, 256 * (count + 1) - 1)).toMatch(/^[ -~]+$/);
  expect(text(8, 80)).toMatch(new RegExp(`^\\S+ [FMX] ${DATE} \\S+$`));
  expect(text(88, 80)).toMatch(new RegExp(`^Startdate ${DATE}( \\S+){3}$`));
  expect(text(168, 16)).toMatch(/^(\d\d\.\d\d\.\d\d){2}$/);
  expect([text(184, 8), text(192, 44)]).toEqual([String(256 * (count + 1)), `${name}+C`]);
  const [physicalMin, physicalMax, digitalMin, digitalMax] = [104, 112, 120, 128].map((before) =>
    column(before, 8),
  );
  for (const number of [text(244, 8), ...physicalMin, ...physicalMax])
    expect(number).toMatch(/^-?\d+(\.\d+)?$/);
  expect(physicalMin.some((value, at) => Number(value) === Number(physicalMax[at]))).toBe(false);
  const fullScale = 2 ** (8 * width - 1);
  expect([...new Set([...digitalMin, ...digitalMax])].map(Number)).toEqual([-fullScale, fullScale - 1]);
  expect([column(0, 16), column(16, 80), column(96, 8), column(136, 80)].map((all) => all.at(-1))).toEqual([
    `${name} Annotations`,
    '',
    '',
    '',
  ]);

  const sizes = column(216, 8).map((samples) => width * samples);
  const [recordBytes, recordCount, recordSec] = [sum(sizes), Number(text(236, 8)), Number(text(244, 8))];
  expect(recordBytes).toBeLessThanOrEqual(61_440);
  expect(bytes.length).toBe(256 * (count + 1) + recordCount * recordBytes);
  return range(recordCount).flatMap((record) => {
    const end = 256 * (count + 1) + (record + 1) * recordBytes;
    const room = new TextDecoder('utf-8', { fatal: true }).decode(bytes.subarray(end - sizes.at(-1), end));
    expect(room.at(-1)).toBe('\0');
    const [keeping, ...lists] = room
      .replace(/\0+$/, '')
      .split('\0')
      .map((list) => LIST.exec(list));
    expect([Number(keeping[1]), keeping[3]]).toEqual([expect.closeTo(record * recordSec, 6), '']);
    return lists.map(([, onset, , words]) => ({
      words,
      isInItsRecord: Math.floor(onset / recordSec + 1e-6) === record,
    }));
  });
}

test('any session gives a file that meets it, with each marker in its own record', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('edf', 'bdf'),
      fc.constantFrom([1, 128], [4, 250.5], [14, 256], [64, 1000], [256, 512]),
      fc.array(fc.tuple(fc.nat(99), fc.string({ unit: 'binary' })), { maxLength: 12 }),
      async (format, [channelCount, sampleRateHz], marks) => {
        const length = Math.round(3 * sampleRateHz);
        const annotations = marks.map(([at, words]) =>
          note(Math.floor((at * length) / 100), `Mark ${words}`),
        );
        const samples = range(channelCount).map((channel) => wave(length, (i) => channel * Math.sin(i)));
        const channels = range(channelCount).map((channel) => `Électrode ${channel}`);
        const bytes = await bytesOf(
          exportedSession(samples, { sampleRateHz, channels, annotations, participant: 'Zoë 1' }),
          format,
        );
        const found = checkFile(bytes, format).filter(({ words }) => words.includes('Mark '));
        expect(found.map(({ isInItsRecord }) => isInItsRecord)).toEqual(marks.map(() => true));
      },
    ),
    { numRuns: 40 },
  );
});

test('the start is in local time', async () => {
  vi.stubEnv('TZ', 'Africa/Tunis');
  const bytes = await bytesOf(
    exportedSession([Float32Array.of(1)], { startedAt: '2026-02-28T23:30:00.000Z' }),
  );
  expect(bytes.toString('latin1', 168, 184)).toBe('01.03.2600.30.00');
});
