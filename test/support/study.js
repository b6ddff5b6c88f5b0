// A small planned study, through the API that the window uses.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DEFAULT_BANDS } from '../../src-shared/study/variables/labels.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import { studyTable } from '../../src-shared/study/variables/table.ts';
import { tableCells } from '../../src-shared/study/variables/table-sheets.ts';
import { temporaryFolder } from './folders.js';

export const FORMS = {
  id: 'forms',
  title: 'Forms',
  description: '',
  situations: [],
  questionnaires: [],
  steps: [
    { kind: 'questionnaire', title: 'GAD-7', questionnaire: 'gad7', form: 'gad7' },
    { kind: 'timed', title: 'Rest', name: 'rest', durationSec: 1, instruction: '' },
  ],
};

export const PLAN = {
  title: 'Trial',
  groups: [{ name: 'Exposure' }, { name: 'Control' }],
  visits: [
    { name: 'Pre', protocol: 'forms', fromDay: 0, toDay: 0 },
    { name: 'Post', protocol: 'forms', fromDay: 25, toDay: 31 },
  ],
  allocation: { blockSizes: [4], strata: ['sex'] },
};

export const VARIABLES = [
  { id: 'sex', title: 'Sex', type: 'category', levels: ['F', 'M'] },
  { id: 'age', title: 'Age', type: 'number' },
];

export const savePlan = (core, changes = {}, more = {}) =>
  core.call('study.savePlan', {
    plan: { ...PLAN, ...changes },
    variables: VARIABLES,
    protocols: [FORMS],
    ...more,
  });

export const enter = (core, code, values, more = {}) =>
  core.call('study.enter', {
    code,
    changes: Object.entries(values).map(([field, after]) => ({ field, after })),
    ...more,
  });

export const addPerson = (core, code, values = { sex: 'F' }) => enter(core, code, values, { isNew: true });

/** A folder with these files, by their paths. */
export function folderWith(files) {
  const folder = temporaryFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(
      join(folder, path),
      typeof content === 'string' || ArrayBuffer.isView(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

export const importRoster = (core, content, more = {}) =>
  core.call('study.importRoster', {
    path: join(folderWith({ 'roster.csv': content }), 'roster.csv'),
    ...more,
  });

export const studyIn = async (core) =>
  new Study(await core.call('sessions.list'), DEFAULT_BANDS, await core.call('study.roster'));

/** The study table's rows, as objects without what is missing. */
export async function rowsIn(core, level = 'participant') {
  const [names, ...rows] = tableCells(studyTable(await studyIn(core), level), 'rows');
  return rows.map((row) =>
    Object.fromEntries(
      row.flatMap((value, at) => (value === null || names[at] === 'data' ? [] : [[names[at], value]])),
    ),
  );
}
