import { describe, expect, it } from 'vitest';
import { selectDataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { conditionResponse } from '../../../src-shared/study/session/trials.ts';
import { SELECTION, toyCohort, toySession } from '../../support/toy-study.js';
import { schemesWithLabels } from '../../support/named.js';

const select = (sessions, changes) => selectDataSet(sessions, { ...SELECTION, ...changes });
const idsOf = ({ sessions }) => sessions.map(({ session }) => session.id);
const ofKinds = (...kinds) => kinds.map((dataKind, index) => toySession(index + 1, { dataKind }));

describe('the kind of data', () => {
  it.each([
    ['measured', ['simulated', 'simulated', 'simulated', 'measured', 'measured']],
    ['replayed', ['measured', 'replayed', 'replayed', 'simulated', 'simulated']],
    ['simulated', ['replayed', 'simulated', 'simulated']],
    ['replayed', ['simulated', 'replayed']],
  ])('is %s by default among %j', (expected, kinds) => {
    expect(select(ofKinds(...kinds)).selection.dataKind).toBe(expected);
  });

  it('goes by participants, not sessions', () => {
    const twoVisits = [8, 9].map((id) => toySession(id, { participant: 'P8' }));
    expect(idsOf(select([...twoVisits, ...ofKinds('simulated', 'simulated')]))).toEqual([1, 2]);
  });

  it('is the one asked for, and never mixed', () => {
    const dataSet = select(ofKinds('measured', 'measured', 'simulated'), { dataKind: 'simulated' });
    expect(idsOf(dataSet)).toEqual([3]);
    expect(dataSet.warnings).toEqual([
      expect.stringContaining('says nothing about real EEG'),
      expect.stringContaining('Left out 2 measured sessions'),
    ]);
  });
});

it('says what to do when nothing has the labels', () => {
  expect(() => select(toyCohort(2), { scheme: 'hama' })).toThrow('No session has "hama" labels. Record');
  expect(() => select(toyCohort(2), { dataKind: 'replayed' })).toThrow('No replayed session');
});

it('leaves out a session that is still recording', () => {
  expect(idsOf(select([toySession(1), toySession(2, { status: 'recording' })]))).toEqual([1]);
});

it('leaves out phases that were cut short, unless they are asked for', () => {
  const session = toySession(1);
  session.phases[1].complete = false;
  const trials = (changes) => select([session], changes).sessions[0].segments.map(({ trialKey }) => trialKey);
  expect(trials()).toEqual(['1.1', '1.3', '1.4']);
  expect(trials({ includeCutShort: true })).toEqual(['1.1', '1.2', '1.3', '1.4']);
});

it('keeps the sessions that fit the commonest montage, and counts the rest', () => {
  const dataSet = select([
    toySession(1, { sampleRateHz: 256 }),
    toySession(2, { channels: ['AF3'] }),
    toySession(3),
    toySession(4, { channels: ['O1', 'AF3'] }),
    toySession(5, { channels: ['O1', 'Cz', 'AF3'] }),
  ]);
  expect(idsOf(dataSet)).toEqual([3, 4, 5]);
  expect(dataSet.warnings).toEqual(['Left out 2 sessions without these channels at 128 Hz: AF3, O1.']);
});

it('warns when raw and cleaned signal are mixed', () => {
  expect(select([toySession(1), toySession(2, { preprocessed: true })]).warnings).toEqual([
    expect.stringContaining('Raw and preprocessed'),
  ]);
});

describe('classes', () => {
  const labelled = (...labels) =>
    labels.map((label, index) => toySession(index + 1, { responses: [conditionResponse(label)] }));
  const sessions = labelled('rest', 'Task 10', 'REST', 'task 2');
  const labelsOf = (dataSet) => dataSet.sessions.map(({ segments }) => segments[0].label);

  it('are the sorted labels under condition, in any letter case', () => {
    const dataSet = select([...sessions, toySession(9)], { scheme: 'condition' });
    expect(dataSet.selection).toMatchObject({ levels: 3, classes: ['rest', 'task 2', 'Task 10'] });
    expect(labelsOf(dataSet)).toEqual([0, 2, 0, 1]);
    expect(schemesWithLabels(sessions, SELECTION.hamaBands)).toEqual(['condition']);
  });

  it('can be picked and ordered', () => {
    const dataSet = select(sessions, { scheme: 'condition', classes: ['TASK 2', 'rest'] });
    expect([dataSet.selection.classes, idsOf(dataSet), labelsOf(dataSet)]).toEqual([
      ['task 2', 'rest'],
      [1, 3, 4],
      [1, 1, 0],
    ]);
  });

  it.each([{ levels: 4 }, { scheme: 'condition' }, { scheme: 'condition', classes: ['task 2', 'rest'] }])(
    'come back from a stored selection of %j',
    (changes) => {
      const all = [...sessions, toySession(9)];
      const dataSet = select(all, changes);
      expect(dataSet.selection.classes).toHaveLength(dataSet.selection.levels);
      expect(selectDataSet(all, JSON.parse(JSON.stringify(dataSet.selection)))).toEqual(dataSet);
    },
  );

  it.each([
    ['only "a"', labelled('a', 'A')],
    ['at most 12 classes', labelled(...'abcdefghijklm')],
    ['"nap". Choose from: rest, task 2, Task 10', sessions, ['nap', 'rest']],
    ['chosen twice', sessions, ['rest', 'Rest']],
  ])('are refused with: %s', (message, all, classes) => {
    expect(() => select(all, { scheme: 'condition', classes })).toThrow(message);
  });
});
