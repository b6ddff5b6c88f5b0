import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { testCore } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { unbrokenRampEdf } from '../../support/ramp-edf.js';
import { folderWith, importRoster, rowsIn, studyIn } from '../../support/study.js';

/** Each of another length, and so another recording. */
const recordings = (names, firstSec = 1) =>
  Object.fromEntries(names.map((name, at) => [name, readFileSync(unbrokenRampEdf(firstSec + at))]));
const tsv = (...rows) => rows.map((row) => `${row.replaceAll(' ', '\t')}\n`).join('');
const take = (core, files, more) => core.call('import.run', { paths: [folderWith(files)], ...more });

const LABELS = `file,participant,label,Visit,Age,Site,Score,E-mail
0.edf,P1,rest,pre,30,North,20,a@example.org
1.edf,P1,rest,post,,North,9,
2.edf,P2,rest,pre,41,South,18,
3.edf,P2,rest,post,41,South,18,
`;
const FILES = { ...recordings(range(4).map((at) => `${at}.edf`)), 'labels.csv': LABELS };

test('the further columns of a label table become variables of the person or of the session', async () => {
  const core = testCore();
  const { warnings } = await take(core, FILES);
  expect(warnings.join()).toContain('“E-mail” looks like e-mail addresses');
  const { variables } = await studyIn(core);
  expect(
    Object.fromEntries(
      variables.filter(({ source }) => source === 'entered').map(({ title, scope }) => [title, scope]),
    ),
  ).toEqual({
    Age: 'participant',
    Site: 'participant',
    Visit: 'session',
    Score: 'session',
  });
  expect((await rowsIn(core, 'session')).map(({ age, visit, score }) => [age, visit, score])).toEqual([
    [30, 'pre', 20],
    [30, 'post', 9],
    [41, 'pre', 18],
    [41, 'post', 18],
  ]);
});

test('recordings that were imported without those columns gain them, and people on the roster get their recordings', async () => {
  const [plain, whole] = [testCore(), testCore()];
  await importRoster(plain, 'Code\nP1\nP2\n');
  await take(plain, { ...FILES, 'labels.csv': LABELS.replace(/^((?:[^,]*,){2}[^,]*).*$/gm, '$1') });
  await take(plain, FILES);
  await take(whole, FILES);
  expect(await rowsIn(plain, 'session')).toEqual(await rowsIn(whole, 'session'));
});

test('a second table with one row for each person replaces no score of the first', async () => {
  const core = testCore();
  const table = (score) => `file,participant,label,score\na.edf,P1,rest,${score}\n`;
  await take(core, { ...recordings(['a.edf']), 'labels.csv': table(20) });
  await take(core, { ...recordings(['a.edf'], 5), 'labels.csv': table(9) }, { sameCodes: true });
  expect((await rowsIn(core, 'session')).map(({ score }) => score)).toEqual([20, 9]);
});

const eeg = (subject, session, task = 'rest') =>
  `sub-${subject}/ses-${session}/eeg/sub-${subject}_ses-${session}_task-${task}_eeg.edf`;
const SEX = { Description: 'Sex at birth', Levels: { 1: 'female', 2: 'male' } };
const BIDS = {
  ...recordings([eeg('01', 'pre'), eeg('01', 'pre', 'sums'), eeg('01', 'post'), eeg('02', 'pre')]),
  'dataset_description.json': { Name: 'Test', BIDSVersion: '1.10.0' },
  'participants.tsv': tsv(
    'participant_id age sex group',
    'sub-01 30 1 patient',
    'sub-02 n/a 2 control',
    'sub-03 55 1 control',
  ),
  'participants.json': { age: { Description: 'Age', Units: 'years' }, sex: SEX },
  'sub-01/sub-01_sessions.tsv': tsv('session_id sleep_h', 'ses-pre 7.5', 'ses-post 7.5'),
  'sub-02/sub-02_sessions.tsv': tsv('session_id caffeine sleep_h', 'ses-pre yes 6'),
  'sub-01/ses-pre/sub-01_ses-pre_scans.tsv': tsv(
    'filename room_c',
    'eeg/sub-01_ses-pre_task-rest_eeg.edf 21',
    'eeg/sub-01_ses-pre_task-sums_eeg.edf 23',
  ),
  'phenotype/bdi.tsv': tsv(
    'participant_id session_id total',
    'sub-01 ses-pre 20',
    'sub-01 ses-post 9',
    'sub-02 ses-post 4',
  ),
  'phenotype/bdi.json': { MeasurementToolMetadata: { Description: 'Beck' }, total: { Description: 'Sum' } },
  'phenotype/neo.tsv': tsv('participant_id total', 'sub-01 100', 'sub-03 90'),
};

const entered = async (core, level) =>
  (await rowsIn(core, level))
    .map((row) => Object.fromEntries(Object.entries(row).filter(([id]) => !['session', 'date'].includes(id))))
    .sort((a, b) =>
      `${a.participant} ${a.visit} ${a.durationSec}`.localeCompare(
        `${b.participant} ${b.visit} ${b.durationSec}`,
      ),
    );

test('the tables and session names of a BIDS data set go in and out whole', async () => {
  const core = testCore();
  await take(core, BIDS);
  const person = { participant: '01', age: 30, sex: '1', group: 'patient', neo_total: 100 };
  expect(await entered(core, 'session')).toMatchObject([
    { ...person, visit: 'post', sleep_h: 7.5, bdi_total: 9 },
    { ...person, visit: 'pre', sleep_h: 7.5, bdi_total: 20, room_c: 21 },
    { ...person, visit: 'pre', sleep_h: 7.5, bdi_total: 20, room_c: 23 },
    { participant: '02', visit: 'post', bdi_total: 4 },
    { participant: '02', visit: 'pre', sleep_h: 6, caffeine: 'yes' },
  ]);
  expect((await entered(core, 'participant')).at(-1)).toEqual({
    participant: '03',
    age: 55,
    sex: '1',
    group: 'control',
    neo_total: 90,
  });

  const path = join(temporaryFolder(), 'out');
  await core.call('export.run', { format: 'bids', path });
  const read = (name) => readFileSync(join(path, name), 'utf8');
  expect(read('participants.tsv')).toBe(
    tsv(
      'participant_id stillwave_code age sex group',
      'sub-01 01 30 1 patient',
      'sub-02 02 n/a 2 control',
      'sub-03 03 55 1 control',
    ),
  );
  expect(JSON.parse(read('participants.json'))).toMatchObject(BIDS['participants.json']);
  expect(read('phenotype/bdi.tsv').split('\n').sort()).toEqual(BIDS['phenotype/bdi.tsv'].split('\n').sort());
  expect(JSON.parse(read('phenotype/bdi.json'))).toMatchObject(BIDS['phenotype/bdi.json']);
  expect(read('phenotype/neo.tsv')).toBe(BIDS['phenotype/neo.tsv']);

  const second = testCore();
  await second.call('import.run', { paths: [path] });
  for (const level of ['participant', 'session'])
    expect(await entered(second, level)).toEqual(await entered(core, level));
  const before = await core.call('study.roster');
  await core.call('import.run', { paths: [path] });
  expect(await core.call('study.roster')).toEqual(before);
});

test('an anonymised export keeps groups, visits and scores, and names what it leaves out', async () => {
  const core = testCore();
  await take(core, BIDS);
  const path = join(temporaryFolder(), 'out');
  const { warnings } = await core.call('export.run', {
    format: 'bids',
    path,
    anonymise: true,
    sessions: [1],
  });
  expect(warnings).toContain('Left out what could identify a person: age, sex, caffeine.');
  expect(readFileSync(join(path, 'participants.tsv'), 'utf8')).toBe(
    tsv('participant_id stillwave_code group', 'sub-01 01 patient'),
  );
});
