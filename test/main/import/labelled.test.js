import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { importPaths } from '../../../src-main/import/run.ts';
import { ensureParticipant } from '../../../src-main/store/participants.ts';
import { readSamples } from '../../../src-main/store/samples.ts';
import { listSessions } from '../../../src-main/store/sessions.ts';
import { openWorkspace } from '../../../src-main/store/workspace.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { conditionOf } from '../../../src-shared/study/session/trials.ts';
import { folderWith, xlsxBytes, zipBytes } from '../../support/dasps-files.js';
import { edfBytes, recordTime } from '../../support/edf-writer.js';
import { temporaryFolder } from '../../support/folders.js';

function edf(first, changes = {}, labels = ['EEG Fp1', 'EEG A2-A1', 'ECG ECG', 'EEG T3']) {
  const signals = labels.map((label, index) => ({
    label,
    records: [
      [first + index, 1],
      [2, 3],
    ],
  }));
  return edfBytes({ signals, ...changes });
}
const withGap = (untilSec, labels) =>
  edf(
    10,
    {
      header: { reserved: 'EDF+D' },
      lists: [recordTime(0), `${recordTime(untilSec)}+3.5\x150.5\x14blink\x14\0`],
    },
    labels,
  );
const csv = (...rows) => Buffer.from(['file,participant,label', ...rows].join('\n'));
const NOT_EEG = [
  'a.edf, b.edf: Taken as further streams, not as EEG: ECG ECG.',
  'a.edf, b.edf: Not taken as EEG: EEG A2-A1.',
];
const ROWS = ['a.edf,P1,rest', 'b.edf,P1,task'];
const FILES = { 'eeg/a.edf': edf(10), 'eeg/b.edf': edf(20), 'labels.csv': csv(...ROWS) };
const asZip = (files) => join(folderWith({ 'lab.zip': zipBytes(files) }), 'lab.zip');

let db;
beforeEach(() => void ({ db } = openWorkspace(temporaryFolder())));
afterEach(() => db.close());

const run = (paths, { labels, report = () => {}, signal = new AbortController().signal } = {}) =>
  importPaths(db, { paths: [paths].flat(), labels }, report, signal);
const stored = () => listSessions(db).map((session) => `${session.participant} ${conditionOf(session)}`);

it.each([99999999, 600])('refuses a file whose record duration of %i s is absurd', async (recordSec) => {
  const signals = [{ records: [Array.from({ length: 256 }, (_, at) => at)] }];
  const folder = folderWith({ 'a.edf': edfBytes({ signals, recordSec }) });
  await expect(run(join(folder, 'a.edf'))).rejects.toThrow(/^a.edf: .*(sample rate|samples a second)/);
});

it.each([
  ['a folder', folderWith],
  ['a zip', asZip],
  ['single files', (files) => Object.keys(files).map((name) => join(folderWith(files), name))],
])('imports the scalp channels of %s, without the names in the headers', async (_, pack) => {
  expect(await run(pack(FILES))).toEqual({ sessions: [1, 2], existing: [], warnings: [...NOT_EEG] });
  expect(stored()).toEqual(['P1 rest', 'P1 task']);
  const session = listSessions(db)[1];
  expect(session).toMatchObject({
    dataKind: 'measured',
    channels: ['Fp1', 'T7'],
    phases: [{ name: 'recording', trial: 1, startSample: 0, sampleCount: 4, complete: true }],
  });
  expect(readSamples(db, session, session.phases[0]).map((channel) => [...channel])).toEqual([
    [20, 1, 2, 3],
    [23, 1, 2, 3],
  ]);
  expect(db.serialize().includes('Givenname')).toBe(false);
});

it('keeps gaps and annotations at their times', async () => {
  await run(folderWith({ ...FILES, 'eeg/a.edf': withGap(3) }));
  expect(listSessions(db)[0]).toMatchObject({
    sampleCount: 8,
    gaps: [{ startSample: 2, sampleCount: 4 }],
    annotations: [{ startSample: 7, sampleCount: 1, text: 'blink' }],
  });
});

it('stores nothing for a gap, however long', async () => {
  await run(folderWith({ ...FILES, 'eeg/a.edf': withGap(30_000_000) }));
  expect(listSessions(db)[0].sampleCount).toBe(60_000_002);
  expect(db.prepare('SELECT sum(sample_count) FROM chunks WHERE session_id = 1').pluck().get()).toBe(4);
});

it('reads a named workbook with a title, other column names and loosely written files', async () => {
  const rows = [
    ['Study key'],
    [],
    ['CONDITION', 'Subject ID', 'File name'],
    ['calm', 'P1', 'A'],
    ['busy', 'p1', 'C:\\old\\B.EDF'],
    ['Checked in May'],
  ];
  const { warnings } = await run(asZip({ ...FILES, 'docs/key.xlsx': xlsxBytes(rows) }), {
    labels: 'KEY.xlsx',
  });
  expect([stored(), warnings]).toEqual([['P1 calm', 'P1 busy'], [...NOT_EEG]]);
});

it('tells files of one name apart by folder, and reports what has no partner', async () => {
  const { warnings } = await run(
    folderWith({
      'x/a.edf': edf(1),
      'y/a.edf': edf(2),
      'b.edf': edf(3),
      'labels.csv': csv('y/a,P1,task', 'x/a,P2,rest', 'z/a,P3,rest'),
    }),
  );
  expect(stored()).toEqual(['P1 task', 'P2 rest']);
  expect(readSamples(db, listSessions(db)[0], { startSample: 0, sampleCount: 1 })[0][0]).toBe(2);
  expect(warnings).toEqual([
    'Left out 1 recording without a label in labels.csv: b.edf.',
    'labels.csv has 1 row without a recording: z/a.',
    ...NOT_EEG.map((text) => text.replace('b.edf', 'a.edf')),
  ]);
});

it('renames a taken code once for all files of a person, also those added later', async () => {
  ensureParticipant(db, 'p1');
  expect((await run(asZip(FILES))).warnings).toEqual([
    ...NOT_EEG,
    'The code P1 is taken, so this person was imported as lab-P1.',
  ]);
  const more = { ...FILES, 'c.edf': edf(30), 'labels.csv': csv('c,P1,sleep', 'a,P1,other', ROWS[1]) };
  expect(await run(folderWith(more))).toMatchObject({
    sessions: [3],
    existing: [1, 2],
    warnings: [
      ...NOT_EEG.map((text) => `c.edf, ${text}`),
      expect.stringContaining('with other labels'),
      expect.stringContaining('2 sessions were'),
    ],
  });
  expect(stored()).toEqual(['lab-P1 rest', 'lab-P1 task', 'lab-P1 sleep']);
});

describe('a failed import adds nothing', () => {
  it.each([
    ['b.edf: this is not a recording', { 'eeg/b.edf': 'text' }],
    ['b.edf: it holds no EEG', { 'eeg/b.edf': edf(1, {}, ['EMG']) }],
    ['b.edf: it holds the same signal as a.edf', { 'eeg/b.edf': edf(10) }],
    ['labels.csv: row 2: "a.edf" could be', { 'old/a.edf': edf(30) }],
    ['labels.csv: rows 2 and 4 give a.edf different', { 'labels.csv': csv(...ROWS, 'A,P1,task') }],
    ['labels.csv: row 3: b.edf has no label', { 'labels.csv': csv(ROWS[0], 'b.edf,P1,') }],
    ['labels.csv: no row names one of the recordings', { 'labels.csv': csv('c,P1,rest') }],
    ['labels.csv: no row names the columns', { 'labels.csv': 'a,b,c' }],
    ['several label tables', { 'more.csv': csv(...ROWS) }],
  ])('and says: %s', async (message, changes) => {
    const error = await run(folderWith({ ...FILES, ...changes })).catch((caught) => caught);
    expect(error).toBeInstanceOf(UserError);
    expect([error.message, stored()]).toEqual([expect.stringContaining(message), []]);
  });

  it('when it is cancelled', async () => {
    const controller = new AbortController();
    const report = ({ done }) => done === 1 && controller.abort();
    await expect(run(folderWith(FILES), { report, signal: controller.signal })).rejects.toThrow('cancelled');
    expect(stored()).toEqual([]);
  });
});
