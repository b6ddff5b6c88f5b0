import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { restoreStudy } from '../../../src-main/formats/study/annotations.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { isBids, planBids } from '../../../src-main/formats/bids/read-bids.ts';
import { withChannels, withEvents, withScanTime } from '../../../src-main/formats/bids/sidecars.ts';
import { CODE_COLUMN, decodeCode, encodeCode, readTsv, tsvOf } from '../../../src-main/formats/bids/tsv.ts';
import { writeBids } from '../../../src-main/formats/bids/write-bids.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { FREE_RECORDING } from '../../../src-shared/study/protocol/protocol.ts';
import { participantCodeSchema } from '../../../src-shared/study/session/session.ts';
import { folderWith } from '../../support/dasps-files.js';
import { dataPath, hasData } from '../../support/data.js';
import { edfBytes, recordTime } from '../../support/edf-writer.js';
import { readBids, visit, written } from '../../support/layouts.js';
import { memoryEntry } from '../../support/memory-files.js';

const STEM = 'sub-01/eeg/sub-01_task-rest';
const EVENTS = 'onset\tduration\ttrial_type\tvalue\n0.25\t0.5\ttone\t7\n0.5\tn/a\tété\tn/a\n';
const signal = (label, unit = 'uV') => ({ label, unit, records: [Array(100).fill(2)] });
const named = (...paths) => paths.map((path) => ({ path, name: path.split('/').at(-1) }));
const table = (bytes) => memoryEntry({ name: 'table.tsv', bytes });

async function readOne(files, edf = {}) {
  const bytes = edfBytes({ signals: [signal('Cz')], ...edf });
  return (await readBids(folderWith({ [`${STEM}_eeg.edf`]: bytes, ...files })))[0];
}

describe('finding recordings', () => {
  it('skips derived data but not a folder above the data set, and names other formats', async () => {
    const { recordings, warnings } = await planBids(
      named(
        ...[
          'sub-A1/ses-1/eeg/sub-A1_ses-1_task-Rest_eeg.vhdr',
          'sub-A1/ses-1/eeg/sub-A1_ses-1_task-Rest_eeg.eeg',
          'sub-B/eeg/sub-B_task-sums_eeg.BDF',
          'sub-C/eeg/sub-C_task-sums_eeg.set',
          'derivatives/clean/sub-B/eeg/sub-B_task-sums_eeg.edf',
          'sourcedata/sub-B/eeg/sub-B_task-sums_eeg.edf',
        ].map((path) => `/code/study/${path}`),
      ),
    );
    expect(recordings.map(({ participant, label }) => [participant, label])).toEqual([
      ['A1', 'Rest'],
      ['B', 'sums'],
    ]);
    expect(warnings).toEqual([expect.stringContaining('sub-C_task-sums_eeg.set')]);
  });

  it('tells BIDS from other folders, and gives one task no label', async () => {
    expect([isBids(named(`${STEM}_eeg.edf`)), isBids(named('a/S01.edf', 'labels.csv'))]).toEqual([
      true,
      false,
    ]);
    expect((await readOne({})).label).toBeNull();
  });

  it('refuses two data sets at once, and one with nothing to read', async () => {
    await expect(planBids(named(`a/${STEM}_eeg.edf`, `b/${STEM}_eeg.edf`))).rejects.toThrow('one at a time');
    await expect(planBids(named(`${STEM}_eeg.set`))).rejects.toThrow('Convert them');
  });
});

describe('tables', () => {
  it('takes the nearest that applies', async () => {
    const at = (text) => `onset\tduration\ttrial_type\n0\t0\t${text}\n`;
    const files = {
      'task-rest_events.tsv': at('root'),
      'sub-01/eeg/sub-01_task-other_events.tsv': at('other'),
    };
    expect((await readOne(files)).annotations).toMatchObject([{ text: 'root' }]);
    expect((await readOne({ ...files, [`${STEM}_events.tsv`]: at('own') })).annotations).toMatchObject([
      { text: 'own' },
    ]);
  });

  it('lets the type decide what is EEG, and carries units by channel', async () => {
    const { channels, values, warnings } = await readOne(
      {
        [`${STEM}_channels.tsv`]:
          'name\ttype\tunits\tstatus\nb\tEEG\tV\tgood\nEEG T3\tEEG\tV\tbad\nFp1\tVEOG\tuV\tgood\nc\teeg\tmV\tgood\n',
      },
      { signals: [signal('EEG T3'), signal('Fp1'), signal('b', 'mV'), signal('c', '')] },
    );
    expect(channels.map(({ kind }) => kind)).toEqual(['eeg', 'other', 'eeg', 'eeg']);
    expect(values.map(([first]) => first)).toEqual([2, 2, 2000, 2000]);
    expect(warnings).toEqual([expect.stringContaining('marks T7 as bad')]);
  });

  it('takes the unit from the table where the recording states none', async () => {
    const file = await readOne(
      { [`${STEM}_channels.tsv`]: 'name\ttype\tunits\nCz\tEEG\tmV\n' },
      { signals: [signal('Cz', '')] },
    );
    expect([file.values[0][0], file.warnings]).toEqual([2000, []]);
  });

  it('does not double an event that the recording holds by text or by number', async () => {
    const lists = [
      `${recordTime(0)}+0.25\x14Stimulus/S  7\x14\0+0.504\x14été\x14blink\x14\0+0.9\x14été\x14\0`,
    ];
    const { annotations } = await readOne({ [`${STEM}_events.tsv`]: EVENTS }, { lists });
    expect(annotations.map(({ onsetSec, text }) => `${onsetSec} ${text}`)).toEqual([
      '0.25 tone',
      '0.5 été',
      '0.504 blink',
      '0.9 été',
    ]);
  });

  it.each([
    ['UTF-16', Buffer.from(`\ufeff${EVENTS.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['semicolons and decimal commas', EVENTS.replaceAll('\t', ';').replaceAll('.', ',')],
    [
      'a title, capitals and empty rows',
      `Events\n\n${EVENTS.replace('onset', 'Onset').replace('trial_type', 'Trial Type')}\t\t\t\n`,
    ],
  ])('reads events saved with %s', async (_, bytes) => {
    expect((await readOne({ [`${STEM}_events.tsv`]: bytes })).annotations).toEqual([
      { onsetSec: 0.25, durationSec: 0.5, text: 'tone' },
      { onsetSec: 0.5, durationSec: 0, text: 'été' },
    ]);
  });

  it.each([
    ['1920-01-02T03:04:05.678000Z', '1920-01-02T03:04:05.678Z'],
    ['2024-01-02 03:04:05', '2024-01-02T03:04:05'],
    ['01/02/2024 03:04', null],
    ['2023-02-30T03:04:05', null],
  ])('reads the time %s as %s', async (time, expected) => {
    const scans = table(`filename\tacq_time\neeg/other.edf\t2001-01-01T00:00:00\neeg/a.edf\t${time}\n`);
    const { startedAt, warnings } = await withScanTime({ startedAt: null, warnings: [] }, scans, {
      name: 'a.edf',
    });
    expect([startedAt, warnings.length]).toEqual([expected, expected ? 0 : 1]);
  });

  it('gives a result or a named error for any damaged table', async () => {
    const file = {
      warnings: [],
      annotations: [],
      channels: [{ name: 'Cz', kind: 'eeg', unit: 'µV', sampleRateHz: 100 }],
    };
    const cell = fc.oneof(
      fc.string(),
      fc.constantFrom('Cz', 'EEG', '1e99', '-1', 'n/a', '2024-13-01T25:00:00'),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(cell, { maxLength: 6 })), async (rows) => {
        const text = [
          'onset\tduration\tname\ttype\tfilename\tacq_time',
          ...rows.map((row) => row.join('\t')),
        ].join('\n');
        for (const apply of [withChannels, withEvents, withScanTime]) {
          const result = await apply(file, table(text), { name: 'Cz' }).catch((error) => error);
          if (result instanceof Error) expect(result).toBeInstanceOf(UserError);
          else
            expect(
              result.annotations.every(
                ({ onsetSec, durationSec }) => Number.isFinite(onsetSec) && durationSec >= 0,
              ),
            ).toBe(true);
        }
      }),
    );
  });
});

it.skipIf(!hasData)('a BrainVision recording keeps its samples, and its markers stand once', async () => {
  const sample = (extension) => readFileSync(dataPath('samples/brainvision', `test.${extension}`));
  const renamed = (extension) => sample(extension).toString().replaceAll('=test.', '=sub-01_task-rest_eeg.');
  const [file] = await readBids(
    folderWith({
      [`${STEM}_eeg.vhdr`]: renamed('vhdr'),
      [`${STEM}_eeg.vmrk`]: renamed('vmrk'),
      [`${STEM}_eeg.eeg`]: sample('eeg'),
      [`${STEM}_channels.tsv`]: 'name\ttype\tunits\nFP1\tEEG\tV\nFP2\tEOG\tµV\n',
      [`${STEM}_events.tsv`]:
        'onset\tduration\ttrial_type\tvalue\n0.486\t0\tgo\t253\n0.496\t0.001\tStimulus/S255\t1\n',
    }),
  );
  const plain = await openRecordingFile(dataPath('samples/brainvision/test.vhdr'));
  const [fp1Uv] = plain.read([0], { startSample: 0, sampleCount: plain.channels[0].sampleCount });
  plain.close();
  expect(file.values[0]).toEqual(fp1Uv);
  expect(file.channels.slice(0, 2).map(({ kind }) => kind)).toEqual(['eeg', 'other']);
  expect(file.annotations).toHaveLength(plain.annotations.length);
  expect(file.annotations.map(({ text }) => text)).toContain('go');
});

describe('export', () => {
  const channels = ['AF3', 'Stirn über links, außen'];
  const brief = (changes) =>
    visit({ channels, protocol: FREE_RECORDING, phases: [], responses: [], sampleCount: 128, ...changes });
  const textOf = (root, ending) =>
    readFileSync(
      join(
        root,
        readdirSync(root, { recursive: true }).find((path) => path.endsWith(ending)),
      ),
      'utf8',
    );

  it('imports again as the same session', async () => {
    const { session } = visit({
      participant: 'Zoë "7"',
      channels,
      dataKind: 'simulated',
      startedAt: '2024-03-04T05:06:07.890Z',
      gaps: [{ startSample: 300, sampleCount: 50, reason: 'Lost' }],
      annotations: [{ startSample: 77, sampleCount: 3, kind: 'external', text: '=1+1\t"a\nb' }],
    });
    const { root } = await written(writeBids, [visit(session), brief({ participant: 'zz' })]);
    const [file] = await readBids(root);
    const { participant, startedAt, protocol, dataKind, phases, gaps, annotations, responses } = session;
    expect(file).toMatchObject({ participant, startedAt, label: null, warnings: [] });
    expect(restoreStudy(file.annotations, 128, file.values[0].length)).toMatchObject({
      protocol,
      dataKind,
      channels,
      phases,
      gaps,
      annotations,
      responses,
    });
  });

  it('puts ratings and levels on the phases, and questionnaires under phenotype', async () => {
    const { root } = await written(writeBids, [visit({ channels })]);
    expect(textOf(root, 'events.tsv').split('\n')[1].split('\t').join(' ')).toBe(
      '1 15 recitation 128 phase 1 1 yes 1 7 severe severe severe normal n/a n/a Loss n/a n/a',
    );
    const [row] = await readTsv(table(textOf(root, 'hama_ses-01.tsv')), 'participant_id', []);
    expect(['participant_id', 'before_total', 'after_total', 'after_fears'].map(row.cell)).toEqual([
      'sub-P01',
      '12',
      '27',
      '',
    ]);
    expect(textOf(root, 'sam_ses-01.tsv')).toContain('sub-P01\t1\t7\t2\t7\t3\t7');
  });

  it.each([
    ['1999-12-31T23:59:58.000Z', '31-DEC-1999', '31.12.9923.59.58'],
    ['1920-01-02T03:04:05.000Z', 'X', '01.01.8500.00.00'],
  ])('puts the start %s in scans.tsv, with header dates that agree', async (startedAt, long, short) => {
    const { root } = await written(writeBids, [brief({ startedAt })]);
    const header = textOf(root, '.edf');
    expect([header.slice(88).split(' ')[1], header.slice(168, 184)]).toEqual([long, short]);
    expect(textOf(root, 'scans.tsv')).toContain(`\t${startedAt}\n`);
  });

  it('keeps colliding codes apart, and marks what is not measured', async () => {
    const codes = ['p-1', 'P1', 'p1', '../P 1', '山', '川'];
    const { root } = await written(
      writeBids,
      codes.map((participant) => brief({ participant, dataKind: 'replayed' })),
    );
    const files = await readBids(root);
    expect(files.map(({ participant }) => participant).sort()).toEqual(codes.toSorted());
    expect(new Set(files.map(({ name }) => name.toLowerCase())).size).toBe(6);
    expect(files.find(({ participant }) => participant === 'P1').name).toMatch(/^sub-P1_/);
    for (const ending of ['README', 'description.json', 'eeg.json', 'sessions.tsv'])
      expect(textOf(root, ending)).toMatch(/replayed/i);
    expect(readFileSync(join(root, 'dataset_description.json'), 'utf8')).not.toMatch(/simulated/i);
  });

  it('keeps text on one line, and formulas as text', () => {
    expect(tsvOf(['a', 'b', 'c', 'd'], [{ a: '=1+1', b: '"x\ty\nz', c: -1 }])).toBe(
      `a\tb\tc\td\n'=1+1\t'"x y z\t-1\tn/a\n`,
    );
  });

  it('gives back any participant code', async () => {
    const piece = fc.oneof(
      fc.string({ unit: 'grapheme', maxLength: 2 }),
      fc.constantFrom(...'=-"\'%,;|  \u00a0', 'n/a', '%41'),
    );
    const code = fc
      .array(piece, { maxLength: 6 })
      .map((pieces) => participantCodeSchema.safeParse(pieces.join('')).data)
      .filter(Boolean);
    await fc.assert(
      fc.asyncProperty(code, async (given) => {
        const text = tsvOf(
          ['participant_id', CODE_COLUMN],
          [{ participant_id: 'sub-1', [CODE_COLUMN]: encodeCode(given) }],
        );
        const [row] = await readTsv(table(text), 'participant_id', []);
        expect(decodeCode(row.cell(CODE_COLUMN))).toBe(given);
      }),
      { numRuns: 300 },
    );
  });
});
