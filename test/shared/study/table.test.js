import { expect, test } from 'vitest';
import { courseSections } from '../../../src-shared/reports/course.ts';
import { DEFAULT_BANDS } from '../../../src-shared/study/variables/labels.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { codebookCells, tableCells } from '../../../src-shared/study/variables/table-sheets.ts';
import { distributionOf, filteredRows, sortedRows } from '../../../src-shared/study/variables/table-view.ts';
import { studyTable } from '../../../src-shared/study/variables/table.ts';
import { MIXED, MIXED_PROTOCOL, mixedAnswers } from '../../support/mixed-form.js';
import { ProtocolRun } from '../../support/protocol-run.js';

function visit(id, participant, answers, changes = {}, protocol = MIXED_PROTOCOL) {
  const run = new ProtocolRun({ protocol, script: mixedAnswers(answers) }).goTo('the end');
  const header = {
    id,
    participant,
    status: 'complete',
    dataKind: 'measured',
    preprocessed: false,
    sampleRateHz: 128,
  };
  return {
    ...run.session,
    ...header,
    sampleCount: run.sample,
    startedAt: `2026-03-0${id}T10:00:00Z`,
    ...changes,
  };
}

const SESSIONS = [
  visit(1, 'A', { worry: 2, distress: [80, 100], day: { coffee: 'yes', cups: 3 } }),
  visit(2, 'A', { worry: 1, distress: [20, 40] }),
  visit(3, 'B', { worry: 0, distress: [0, 10] }),
  visit(4, 'B', { worry: 3 }, { review: { state: 'excluded', overrides: {} } }),
  visit(5, 'C', { worry: 3 }, { dataKind: 'simulated' }),
];
const study = new Study(SESSIONS, DEFAULT_BANDS);

function cellsOf(level, ids, shape = 'rows', own = study) {
  const table = studyTable(own, level);
  return tableCells(
    table,
    shape,
    ids.map((id) => table.columns.find((one) => one.id === id)),
  );
}

test('a lab’s forms are variables, and what it does not use is absent', () => {
  const ids = study.variables.map(({ id }) => id);
  expect(ids).toEqual(expect.arrayContaining(['day', 'day_cups', 'gad7', 'gad7_band', 'gad7_7', 'distress']));
  for (const id of ['day_why', 'hamaAfter', 'valence', 'sam', 'age', 'condition'])
    expect(ids).not.toContain(id);
});

test('wider scopes repeat, and excluded sessions and other kinds of data stay out', () => {
  expect(cellsOf('trial', ['gad7', 'distress', 'day_cups'])).toEqual([
    ['participant', 'session', 'trial', 'data', 'gad7', 'distress', 'day_cups'],
    ['A', 1, 1, 'measured', 14, 80, 3],
    ['A', 1, 2, 'measured', 14, 100, 3],
    ['A', 2, 1, 'measured', 7, 20, null],
    ['A', 2, 2, 'measured', 7, 40, null],
    ['B', 3, 1, 'measured', 0, 0, null],
    ['B', 3, 2, 'measured', 0, 10, null],
  ]);
});

test('narrower scopes are summarised, and missing is never zero', () => {
  expect(cellsOf('participant', ['gad7', 'distress', 'day_cups', 'gad7_band']).slice(1)).toEqual([
    ['A', 'measured', 10.5, 60, 3, null],
    ['B', 'measured', 0, 5, null, 'minimal'],
  ]);
  const table = studyTable(study, 'participant');
  expect(codebookCells(table, table.columns)).toContainEqual([
    'distress',
    'Distress',
    'trial',
    'number',
    'scored',
    null,
    0,
    100,
    null,
    'mean',
  ]);
});

test('wide has a row for each person, and long one for each value', () => {
  expect(cellsOf('trial', ['gad7', 'distress'], 'wide')).toEqual([
    [
      'participant',
      'data',
      'gad7_v1',
      'gad7_v2',
      'distress_v1_t1',
      'distress_v1_t2',
      'distress_v2_t1',
      'distress_v2_t2',
    ],
    ['A', 'measured', 14, 7, 80, 100, 20, 40],
    ['B', 'measured', 0, null, 0, 10, null, null],
  ]);
  expect(cellsOf('session', ['day_cups'], 'long').slice(1)).toEqual([['A', 1, 'measured', 'day_cups', 3]]);
});

test('a form whose scoring was changed is another variable', () => {
  const protocol = { ...MIXED_PROTOCOL, questionnaires: [{ ...MIXED, scoring: 'mean' }] };
  const both = new Study([SESSIONS[0], visit(2, 'A', {}, {}, protocol)], DEFAULT_BANDS);
  expect(cellsOf('session', ['day', 'day_2'], 'rows', both).map((row) => row.slice(3))).toEqual([
    ['day', 'day_2'],
    [7.5, null],
    [null, 3.75],
  ]);
});

test('rows are sorted with the missing last, filtered, and counted in bins', () => {
  const { rows, columns } = studyTable(study, 'trial');
  const [cups, distress] = ['day_cups', 'distress'].map((id) => columns.find((one) => one.id === id));
  expect(sortedRows(rows.toReversed(), cups, true).map(cups.valueIn)).toEqual([3, 3, null, null, null, null]);
  expect(filteredRows(rows, distress, { min: 10, max: 40 }).map(distress.valueIn)).toEqual([20, 40, 10]);
  const { bins, figures } = distributionOf(rows, distress);
  expect(bins.map(({ count }) => count)).toEqual([1, 1, 1, 0, 1, 0, 0, 0, 1, 0, 1]);
  expect(figures).toMatchObject({ median: 30, sd: expect.closeTo(40.2078, 4) });
});

test('scores given within situations are in the course over visits', () => {
  const [{ columns, rows }, ...charts] = courseSections(SESSIONS[0], SESSIONS, DEFAULT_BANDS);
  expect(columns.map(({ title }) => title).slice(2)).toEqual([
    'Day',
    'Day: Cups',
    'GAD-7',
    'Distress (mean)',
  ]);
  expect(rows.map(({ cells }) => cells.at(-1))).toEqual(['90.0', '30.0']);
  expect(charts.at(-1).lines[0].points).toEqual([
    [1, 90],
    [2, 30],
  ]);
});
