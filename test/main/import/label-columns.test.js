import { strFromU8, strToU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { conditionOf } from '../../../src-shared/study/session/trials.ts';
import { testCore } from '../../support/core.js';
import { folderWith, xlsxBytes, zipBytes } from '../../support/dasps-files.js';
import { edfBytes } from '../../support/edf-writer.js';

const NAMES = ['S01_rest.edf', 'S01_task.edf', 'S02_rest.edf', 'S02_task.edf'];
const ROWS = NAMES.map((name) => [name, ...name.slice(0, -4).split('_')]);
const BY_FILE = ['S01 rest', 'S01 task', 'S02 rest', 'S02 task'];
const BY_PERSON = ['S01 anxious', 'S01 anxious', 'S02 control', 'S02 control'];
const text = (rows, separator = ',') => rows.map((row) => row.join(separator)).join('\r\n');
const pathsWith = (tables, names = NAMES) => [
  folderWith({
    ...tables,
    ...Object.fromEntries(
      names.map((name, at) => [name, edfBytes({ signals: [{ records: [[at, 7, 1]] }] })]),
    ),
  }),
];

async function imported(request) {
  const core = testCore();
  const { warnings } = await core.call('import.run', request);
  return {
    warnings,
    labels: (await core.call('sessions.list')).map(
      (session) => `${session.participant} ${conditionOf(session)}`,
    ),
  };
}

function merged() {
  const parts = unzipSync(
    xlsxBytes([['file', 'participant', 'label'], ...ROWS.map((row, at) => (at % 2 ? row.with(1, '') : row))]),
  );
  const sheet = 'xl/worksheets/sheet1.xml';
  parts[sheet] = strToU8(
    strFromU8(parts[sheet]).replace(
      '</sheetData>',
      '$&<mergeCells><mergeCell ref="B2:B3"/><mergeCell ref="B4:B5"/></mergeCells>',
    ),
  );
  return zipBytes(parts);
}

it.each([
  ['merged cells', { 'labels.xlsx': merged() }, BY_FILE],
  [
    'Excel’s Unicode text',
    {
      'labels.txt': Buffer.from(
        `\ufeff${text([['file', 'participant', 'label'], ...ROWS], '\t')}`,
        'utf16le',
      ),
    },
    BY_FILE,
  ],
  ['German headings', { 'Liste.csv': text([['Datei', 'Proband', 'Bedingung'], ...ROWS], ';') }, BY_FILE],
  [
    'Japanese headings in another order, with row numbers',
    {
      'a.csv': text([
        ['番号', '条件', '被験者', 'ファイル'],
        ...ROWS.map((row, at) => [at + 1, ...row.toReversed()]),
      ]),
    },
    BY_FILE,
  ],
  ['no headings', { 'labels.csv': text(ROWS) }, BY_FILE],
  [
    'a row for each person',
    { 'people.csv': 'participant,age,group\nS01,30,anxious\nS02,41,control' },
    BY_PERSON,
  ],
  ['a row for each person, in French', { 'labels.csv': 'Groupe;Sujet\nanxious;S01\ncontrol;S02' }, BY_PERSON],
  [
    'a column for each condition',
    { 'labels.csv': 'ID,rest,task\nS01,S01_rest,S01_task\nS02,S02_rest,S02_task' },
    BY_FILE,
  ],
  [
    'only file and label',
    { 'labels.csv': text([['file', 'label'], ...ROWS.map((row) => row.toSpliced(1, 1))]) },
    ['FILE01 rest', 'FILE02 task', 'FILE03 rest', 'FILE04 task'],
  ],
  [
    'lost zeros',
    { 'labels.csv': 'file,participant,label\n1,S01,rest\n10,S02,task' },
    ['S01 rest', 'S02 task'],
    ['001.edf', '010.edf'],
  ],
  ['people’s lost zeros', { 'labels.csv': 'subject,group\n1,a\n2,b' }, ['1 a', '1 a', '2 b', '2 b']],
  [
    'files named by code',
    { 'labels.csv': 'Proband;Gruppe\nS01;a\nS02;b' },
    ['S01 a', 'S02 b'],
    ['S01.edf', 'S02.edf'],
  ],
])('reads a table with %s', async (_, tables, labels, names) => {
  expect((await imported({ paths: pathsWith(tables, names) })).labels).toEqual(labels);
});

const DOUBTFUL = text([
  ['Datei', 'Wer', 'Was'],
  ...ROWS.map(([file, code, label]) => [file, code === 'S01' ? 'AB' : 'CD', label]),
]);

it('asks where the cells do not tell, and takes headings or letters', async () => {
  const paths = pathsWith({ 'labels.csv': DOUBTFUL });
  await expect(imported({ paths })).rejects.toThrow(
    /which column is which.*--columns.*A Datei, B Wer, C Was/,
  );
  expect(await testCore().call('import.preview', { paths })).toMatchObject({
    kind: 'columns',
    table: { assigned: { file: 'A' } },
  });
  const { labels } = await imported({ paths, columns: { file: 'A', participant: 'wer', label: 'c' } });
  expect(labels).toEqual(['AB rest', 'AB task', 'CD rest', 'CD task']);
  await expect(imported({ paths, columns: { file: 'File' } })).rejects.toThrow('no column "File"');
});

it.each([DOUBTFUL, text([['file', 'seconds'], ...NAMES.map((name) => [name, 60])])])(
  'does not label by a table that may be about something else',
  async (table) => {
    const { labels, warnings } = await imported({ paths: pathsWith({ 'info.csv': table }) });
    expect(labels[0]).toMatch(/^FILE01 (null|undefined)$/);
    expect(warnings[0]).toMatch(/^info.csv was not used/);
  },
);
