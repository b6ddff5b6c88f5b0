import { expect, it } from 'vitest';
import { isValidated, verdictOf } from '../../../src-shared/analysis/evaluation/verdict.ts';

const GOOD = {
  split: 'participant',
  interval: [0.62, 0.8],
  pValue: 0.01,
  accuracy: 0.75,
  chanceRate: 0.5,
  majorityRate: 0.6,
  selection: { dataKind: 'measured' },
};

it('validates a model that beats chance on real people it has not seen', () => {
  expect(verdictOf(GOOD)).toEqual({
    kind: 'above-chance',
    headline: 'Better than chance on people it has not seen.',
    detail: 'The 95% interval of the balanced accuracy is 62.0% to 80.0%; chance is 50.0% (p = 0.010).',
  });
  expect(isValidated(GOOD)).toBe(true);
});

it.each([
  ['optimistic', { split: 'epoch' }],
  ['optimistic', { split: 'trial' }],
  ['optimistic', { selectOnAllRows: true }],
  ['chance', { pValue: 0.06 }],
  ['too-few', { interval: null }],
  ['chance', { interval: [0.5, 0.8] }],
  ['majority', { accuracy: 0.6 }],
  ['above-chance', { selection: { dataKind: 'simulated' } }],
  ['above-chance', { selection: { dataKind: 'replayed' } }],
])('says %s and does not validate with %j', (kind, changes) => {
  expect(verdictOf({ ...GOOD, ...changes }).kind).toBe(kind);
  expect(isValidated({ ...GOOD, ...changes })).toBe(false);
});

it('says when the people are simulated', () => {
  expect(verdictOf({ ...GOOD, selection: { dataKind: 'simulated' } }).headline).toContain('simulated people');
});
