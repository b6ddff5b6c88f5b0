import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { withEegOnly } from '../../../src-main/formats/choose-channels.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { testCore } from '../../support/core.js';
import { folderWith } from '../../support/dasps-files.js';
import { temporaryFolder } from '../../support/folders.js';
import { valuesOf, withFile } from '../../support/memory-files.js';
import { hasPython, PYTHON } from '../../support/python.js';
import { meetsReaderContract } from './contract.js';

const folder = temporaryFolder();
const expected = hasPython
  ? JSON.parse(execFileSync(PYTHON, [join(import.meta.dirname, 'lab_files.py'), folder]))
  : {};
const bytesOf = (name) => readFileSync(join(folder, name));
const given = (name, ...siblings) => ({
  name,
  bytes: bytesOf(name),
  options: expected[name].options,
  siblings: Object.fromEntries(siblings.map((other) => [other, bytesOf(other)])),
});

describe.skipIf(!hasPython)('files that MNE, eeglabio, SciPy and openpyxl write', () => {
  it.each(Object.entries(expected))(
    '%s reads as they read it',
    async (name, { names, values, annotations, options }) => {
      const file = withEegOnly(await openRecordingFile(join(folder, name), { options }), options);
      expect(file.channels.map((channel) => [channel.name, channel.sampleRateHz])).toEqual(
        names.map((one) => [one, 128]),
      );
      values.forEach((row, index) =>
        expect(valuesOf(file, index)).toEqual(row.map((uv) => expect.closeTo(uv, 3))),
      );
      expect(file.annotations).toMatchObject(
        annotations.map(([onsetSec, durationSec, text]) => ({
          onsetSec: expect.closeTo(onsetSec, 4),
          text,
          ...(durationSec !== null && { durationSec: expect.closeTo(durationSec, 4) }),
        })),
      );
      expect(
        wordAll(file.warnings).filter(
          (text) =>
            !/^Taken as further streams, not as EEG: ECG\.|^Not taken as EEG: STI 014|are numbered|marker file/.test(
              text,
            ),
        ),
      ).toEqual([]);
      file.close();
    },
  );

  it('are found in a folder, and a damaged one stores nothing', async () => {
    const core = testCore();
    const files = Object.fromEntries(
      ['apart.set', 'apart.fdt', 'rows.mat', 'cropped_raw.fif.gz'].map((name) => [name, bytesOf(name)]),
    );
    const damaged = folderWith({ ...files, 'z.set': bytesOf('struct.set').subarray(0, 900) });
    await expect(core.call('import.run', { paths: [damaged] })).rejects.toThrow(/^z.set: .*damaged/);
    expect(await core.call('sessions.list')).toEqual([]);
    const { sessions, warnings } = await core.call('import.run', { paths: [folderWith(files)] });
    expect(sessions).toHaveLength(1);
    expect(warnings).toContain('cropped_raw.fif.gz: It is a copy of apart.set, and was left out.');
    expect(warnings[0]).toMatch(/rows.mat. If a MAT-file is a recording, import it by itself/);
  });

  it('a matrix without a unit is asked about', () =>
    expect(withFile({ ...given('rows.mat'), options: {} }, () => {})).rejects.toMatchObject({
      preview: { sampleRateHz: 128, unit: 'uV' },
    }));

  meetsReaderContract('FIF', () => [given('short_raw.fif'), given('long_raw.fif')]);
  meetsReaderContract(
    'MATLAB 5',
    () => [given('apart.set', 'apart.fdt'), given('struct.set'), given('bare.mat'), given('rows.mat')],
    { numRuns: 600, refusesCuts: true },
  );
  meetsReaderContract('MATLAB 7.3', () => [given('hdf5.set')], { numRuns: 100, refusesCuts: true });
  meetsReaderContract('ASCII BrainVision', () => [given('text.vhdr', 'text.dat', 'text.vmrk')], {
    numRuns: 100,
  });
  meetsReaderContract('gzip and xlsx', () => [given('packed.edf.gz'), given('samples.xlsx')], {
    numRuns: 100,
    refusesCuts: true,
  });
});

it('refuses what unpacks past the limit', async () => {
  const member = gzipSync(Buffer.alloc(2 ** 24));
  const bytes = Buffer.concat(Array.from({ length: 40 }, () => member));
  await expect(withFile({ name: 'a.edf.gz', bytes }, () => {})).rejects.toThrow(
    'more than the limit of 512 MB',
  );
});

it.each([
  ['a.bin', 'GDF 2.20', /does not read GDF.*read_raw_gdf/],
  ['a.cnt', 'Version 3.0\0', /Neuroscan.*read_raw_cnt/],
  ['a.fdt', '\0\0\0', /Choose its .set file/],
])('names %s, with a way to convert it', (name, start, advice) =>
  expect(withFile({ name, bytes: start.padEnd(900, '\0') }, () => {})).rejects.toThrow(advice),
);
