import { expect, it } from 'vitest';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';

it.each([
  ['EEG Fp1-REF', 'Fp1'],
  ['EEG.AF3', 'AF3'],
  ['FPZ', 'Fpz'],
  ['Fc5.', 'FC5'],
  [' t3 ', 'T7'],
  ['T6-LE', 'P8'],
])('reads %j as %s', (label, name) => {
  expect(electrodeName(label)).toBe(name);
});

it.each(['CQ_AF3', 'COUNTER', 'Fpz-Cz', 'F0', 'EEG', ''])('finds no single site in %j', (label) => {
  expect(electrodeName(label)).toBeNull();
});
