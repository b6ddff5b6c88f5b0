import { describe, expect, test } from 'vitest';
import { xlsxOf } from '../../../src-main/formats/table/write-table.ts';
import { csvLine } from '../../../src-shared/csv.ts';
import { range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { testCore } from '../../support/core.js';
import { dataPath, hasData } from '../../support/data.js';
import { addPerson, importRoster, rowsIn, savePlan, studyIn } from '../../support/study.js';
import { filesHolding } from '../../support/workspace-files.js';

const CLEAN = 'Code,Age,Sex,Weight (kg),Seen\nP01,34,F,61.5,2024-03-25\nP02,,M,1070,2024-04-02\n';
const ROWS = [
  { participant: 'P01', age: 34, sex: 'F', weight_kg: 61.5, seen: '2024-03-25' },
  { participant: 'P02', sex: 'M', weight_kg: 1070, seen: '2024-04-02' },
];

test.each([
  ['a clean file', CLEAN],
  [
    'French Excel',
    Buffer.from(
      'Code;Age;Sex;Weight (kg);Seen\r\nP01;34;F;61,5;25/03/2024\r\nP02;;M;1 070;02/04/2024\r\n;;;;\r\n',
      'latin1',
    ),
  ],
  ['American Excel', 'Code,Age,Sex,Weight (kg),Seen\nP01,34,F,61.5,3/25/2024\nP02,#N/A,M,"1,070",4/2/2024\n'],
  ['German Excel', 'Code;Age;Sex;Weight (kg);Seen\nP01;34;F;61,5;25.03.2024\nP02;-;M;1.070;02.04.2024\n'],
  ['UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  [
    'R',
    '"","Code","Age","Sex","Weight (kg)","Seen"\n"1","P01",34,"F",61.5,2024-03-25\n"2","P02",NA,"M",1070,2024-04-02\n',
  ],
  ['a row of units', CLEAN.replace('\n', '\n,years,,kg,\n')],
  ['a title, a total and a footnote', `Participants\n\n${CLEAN}Mean,34,,565,\n\nLast changed in May\n`],
])('%s gives the same people', async (_name, content) => {
  const core = testCore();
  await importRoster(core, content);
  expect(await rowsIn(core)).toEqual(ROWS);
});

test('a workbook is read from the sheet that has the people', async () => {
  const core = testCore();
  const rows = [
    ['Code', 'Age'],
    ['P01', 34],
  ];
  await importRoster(
    core,
    await xlsxOf([
      { name: 'About', rows: [['Our study']] },
      { name: 'People', rows },
    ]),
  );
  expect(await rowsIn(core)).toEqual([{ participant: 'P01', age: 34 }]);
});

test('a preview changes nothing; importing again updates, with a history, and a blank leaves a value', async () => {
  const core = testCore();
  await importRoster(core, CLEAN);
  const again = 'ID,AGE,sex\np01,35,\nP02,,m\nP03,20,f\n';
  expect(await importRoster(core, again, { isPreview: true })).toMatchObject({
    added: ['P03'],
    updated: ['P01'],
    unchangedCount: 1,
    changes: [{ code: 'P01', title: 'Age', before: 34, after: 35 }],
  });
  expect(await rowsIn(core)).toEqual(ROWS);
  await importRoster(core, again);
  expect(await rowsIn(core)).toEqual([
    { ...ROWS[0], age: 35 },
    ROWS[1],
    { participant: 'P03', age: 20, sex: 'F' },
  ]);
  const history = await core.call('study.history', { code: 'P01' });
  expect(history.filter(({ field }) => field === 'age').map(({ value }) => value)).toEqual([34, 35]);
});

test.each([
  ['Code,Age\nP1,20\nP2,21\nP3,2l\nP4,23\n', 'row 4, column B (Age): It has “2l”. It must be a number.'],
  [
    'Code,Age\nP1,20\n,21\n'.replace('Age', 'Age,Sex').replace(',21', ',21,F'),
    'row 3, column A (Code): The code is missing.',
  ],
  ['Code,Age\nP1,20\np1,21\n', 'row 3, column B (Age): P1 has another value in row 2.'],
  ['Code,Sex\nP1,X\n', 'row 2, column B (Sex): It has “X”. It must be one of: F, M.'],
  ['Code,Weight\nP1,61,5\n', 'row 2, column C: It lies beyond the last heading.'],
  ['Code,Enrolled on\nP1,01/02/2024\n', 'could have the day or the month first'],
  ['Age,Sex\n20,F\n', 'no column is headed Participant'],
  ['ID,Age\nAnn Lee,20\nBo Ray,21\nCy Dow,22\n', 'its codes look like names'],
  [`Code\n${'P1\n'.repeat(20_001)}`, 'more than 20,000 rows'],
])('a fault is named, and nothing is imported (%#)', async (content, text) => {
  const core = testCore();
  await savePlan(core);
  const before = await core.call('study.roster');
  await expect(importRoster(core, content)).rejects.toThrow(text);
  expect(await core.call('study.roster')).toEqual(before);
});

describe('a column that could name a person', () => {
  test.each([
    ['First name', ['Ann', 'Bo', 'Cy']],
    ['Prénom', ['Ann', 'Bo', 'Cy']],
    ['Who', ['Ann Lee', 'Bo van Ray', 'Dow, Cy']],
    ['Contact', ['', 'write to bo@example.org', '']],
    ['Reach', ['+44 20 7946 0000', '06 39 98 12 34', '(202) 555-0100']],
    ['Mobile', ['7700900123', '7700900124', '7700900125']],
    ['DateOfBirth', ['2015-01-02', '2016-01-02', '2017-01-02']],
    ['D', ['1980-01-22', '1991-11-02', '1975-05-30']],
  ])('is left out unless the user insists: %s', async (heading, cells) => {
    const core = testCore();
    const content = [['Code', heading, 'Age'], ...cells.map((cell, at) => [`P${at}`, cell, 20])]
      .map((row) => row.map((cell) => `"${cell}"`).join())
      .join('\n');
    const { warnings } = await importRoster(core, content);
    expect(warnings).toEqual([expect.stringContaining(`“${heading}” looks like`)]);
    expect(filesHolding(core.folder, Buffer.from(`${cells[1].padEnd(4)}`))).toEqual([]);
    expect((await studyIn(core)).variables.map(({ title }) => title)).toEqual(['Age']);
    await importRoster(core, content, { keep: [heading] });
    expect((await studyIn(core)).variables.map(({ title }) => title)).toEqual(['Age', heading]);
  });

  test('is told from ordinary ones', async () => {
    const { columns } = await importRoster(
      testCore(),
      'Code,Drug name,Phone use,Recording date,Diagnosis,Recording year\nP1,none,3,2009-01-02,Social Phobia,2010\nP2,sertraline,5,2009-02-03,Panic Disorder,2011\nP3,none,1,2009-03-04,Specific Phobia,2011\n',
    );
    expect(columns.filter(({ looksLike }) => looksLike)).toEqual([]);
  });

  test('leaves no trace once its variable is erased', async () => {
    const core = testCore();
    await importRoster(core, 'Code,Name\nP1,Quirinus\n', { keep: ['Name'] });
    expect(filesHolding(core.folder, Buffer.from('Quirinus'))).not.toEqual([]);
    await core.call('study.removeVariable', { id: 'name' });
    expect(filesHolding(core.folder, Buffer.from('Quirinus'))).toEqual([]);
  });
});

test('a row for each visit gives scores to the visit and demographics to the person, also from a later table', async () => {
  const core = testCore();
  await importRoster(core, 'Subject,Timepoint,Age,BDI\nP1,pre,30,20\nP2,pre,41,18\n');
  await importRoster(core, 'Subject,Timepoint,BDI\nP1,post,9\n');
  expect(await rowsIn(core, 'session')).toEqual([
    { participant: 'P1', age: 30, visit: 'pre', bdi: 20 },
    { participant: 'P1', age: 30, visit: 'post', bdi: 9 },
    { participant: 'P2', age: 41, visit: 'pre', bdi: 18 },
  ]);
  expect((await studyIn(core)).variable('visit')).toMatchObject({
    title: 'Timepoint',
    levels: ['pre', 'post'],
  });
});

test('an old table finds somebody who was renamed, and does not bring back somebody who withdrew', async () => {
  const core = testCore();
  await importRoster(core, CLEAN);
  await core.call('mend.rename', { code: 'P01', newCode: 'Q01' });
  await core.call('safety.withdraw', { code: 'P02' });
  expect((await importRoster(core, CLEAN)).warnings).toEqual([expect.stringContaining('withdrew: P02')]);
  expect(await rowsIn(core)).toEqual([{ ...ROWS[0], participant: 'Q01' }]);
  await addPerson(core, 'P02', {});
  expect((await importRoster(core, CLEAN)).updated).toEqual(['P02']);
});

test('any table of text and numbers comes back as it was written', async () => {
  const texts = [
    'é',
    'a,b',
    'say "no"',
    '=1+1',
    '<b>',
    'هادئ',
    "x'); DROP TABLE entries;--",
    '__proto__',
    'a;b',
  ];
  for (const seed of range(15)) {
    const random = seededRandom(seed);
    const pick = (all) => all[Math.floor(random() * all.length)];
    const headings = ['constructor', 'toString', 'Score é'].slice(0, 1 + (seed % 3));
    const makers = headings.map(() =>
      pick([() => pick(texts), () => Math.round((random() - 0.5) * 1e5) / 100]),
    );
    const rows = range(2 + Math.floor(random() * 6)).map((at) => [
      `P${at}`,
      ...makers.map((make) => (at > 0 && random() < 0.2 ? null : make())),
    ]);
    const core = testCore();
    await importRoster(core, [['Participant', ...headings], ...rows].map(csvLine).join(''));
    const study = await studyIn(core);
    const read = rows.map(([participant]) => [
      participant,
      ...headings.map((heading) =>
        study.valueFor(
          study.variables.find(({ title }) => title === heading),
          { participant },
        ),
      ),
    ]);
    expect(read, `seed ${seed}`).toEqual(rows);
  }
});

test.skipIf(!hasData)('the published table of eegmat', async () => {
  const core = testCore();
  await core.call('study.importRoster', { path: dataPath('eegmat-participants.csv') });
  const rows = await rowsIn(core);
  expect(rows).toHaveLength(18);
  expect(rows[1]).toEqual({
    participant: 'Subject02',
    age: 19,
    gender: 'F',
    recording_year: 2012,
    number_of_subtractions: 12.88,
    count_quality: 1,
  });
});

test('dates that a spreadsheet saved as numbers are dates', async () => {
  const core = testCore();
  await importRoster(core, 'Code,Visit date,Steps\nP1,45376,45376\n');
  expect(await rowsIn(core)).toEqual([{ participant: 'P1', visit_date: '2024-03-25', steps: 45376 }]);
});
