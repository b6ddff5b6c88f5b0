import { expect, test } from 'vitest';
import { positionOf } from '../../../src-shared/signal/positions.ts';

const degreesBetween = (a, b) =>
  (Math.acos(positionOf(a).reduce((total, value, i) => total + value * positionOf(b)[i], 0)) * 180) / Math.PI;

test('sites lie where the 10-20 system defines them', () => {
  expect(positionOf('Cz')).toEqual([0, 0, 1]);
  expect(positionOf('T7')[0]).toBeCloseTo(-1);
  expect(positionOf('T3')).toEqual(positionOf('T7'));
  expect(positionOf('Oz')[1]).toBeCloseTo(-1);
  expect(degreesBetween('C3', 'Cz')).toBeCloseTo(45);
  expect(degreesBetween('Fp1', 'Fp2')).toBeCloseTo(36);
  expect(degreesBetween('F3', 'Fz')).toBeCloseTo(degreesBetween('F3', 'F7'));
  expect(degreesBetween('TP9', 'Cz')).toBeCloseTo(112.5);
});

test('every site is on the sphere, and mirrors its partner', () => {
  for (const [left, right] of [
    ['AF3', 'AF4'],
    ['FC5', 'FC6'],
    ['P3', 'P4'],
    ['PO7', 'PO8'],
  ]) {
    const [x, y, z] = positionOf(left);
    expect(Math.hypot(x, y, z)).toBeCloseTo(1, 12);
    expect(positionOf(right)).toEqual([-x, y, z].map((value) => expect.closeTo(value, 12)));
  }
});

test.each(['Ch1', 'C3-A2', '', 'constructor1'])('"%s" has no place', (name) =>
  expect(positionOf(name)).toBeNull(),
);
