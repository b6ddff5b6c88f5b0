import { describe, expect, it } from 'vitest';
import { selectDataSet } from '../../../src-shared/pipeline/data-set.ts';
import { SELECTION, toyCohort, toySession } from '../../support/toy-study.js';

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
