import { expect, test } from 'vitest';
import { clusterTest } from '../../../src-shared/statistics/clusters.ts';
import { falseDiscovery, holm } from '../../../src-shared/statistics/corrections.ts';
import { channelNeighbours } from '../../../src-shared/statistics/neighbours.ts';
import { cronbachAlpha } from '../../../src-shared/statistics/reliability.ts';
import { ask, differences, rowsOfCsv, studyOf } from '../../support/questions.js';
import { reference } from '../../support/reference.js';

const { cases, cronbach, corrections, clusters } = reference('inference');

test.each(cases)('$name equals its reference', ({ csv, question, expected, tolerance }) => {
  const [finding] = ask(studyOf(rowsOfCsv(csv)), question).findings;
  expect(differences(finding, expected, tolerance)).toEqual([]);
});

test('the comparison notices a small error and a missing value', () => {
  expect(differences({ p: 1.00001e-5, df: [1] }, { p: 1e-5, df: [1, 2] }, 1e-6)).toHaveLength(2);
});

test('Cronbach’s alpha equals pingouin’s, which rounds its interval', () => {
  const { value, interval } = cronbachAlpha(cronbach.items).effect;
  expect(value).toBeCloseTo(cronbach.value, 9);
  expect(interval.map((limit) => Number(limit.toFixed(3)))).toEqual(cronbach.interval);
});

test('the corrections equal those of statsmodels', () => {
  expect(
    differences(
      { holm: holm(corrections.pValues), fdr: falseDiscovery(corrections.pValues) },
      { holm: corrections.holm, fdr: corrections.fdr },
      1e-9,
    ),
  ).toEqual([]);
});

test.each(Object.entries(clusters))(
  'clusters equal MNE’s: %s',
  (name, { clusters: expected, ...request }) => {
    const found = clusterTest({ ...request, seed: 1 });
    expect(found.clusters.map(({ points }) => points)).toEqual(expected.map(({ points }) => points));
    found.clusters.forEach(({ mass, pValue }, at) => {
      const { mass: theirMass, pValue: p } = expected[at];
      expect(mass).toBeCloseTo(theirMass, 6);
      // Random permutations differ by their sampling error.
      const allowed =
        name === 'every turn of signs' ? 1e-9 : 4 * Math.sqrt((2 * p * (1 - p)) / request.permutationCount);
      expect(Math.abs(pValue - p)).toBeLessThanOrEqual(allowed);
    });
  },
);

test('neighbours are mutual and near, and a name without a place is refused', () => {
  const channels = 'Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2'.split(' ');
  const neighbours = channelNeighbours(channels);
  const of = (name) => neighbours[channels.indexOf(name)].map((at) => channels[at]);
  expect(of('C3')).toEqual(expect.arrayContaining(['F3', 'T7', 'Cz', 'P3']));
  expect(of('Fp1')).not.toContain('C3');
  for (const name of channels) for (const other of of(name)) expect(of(other)).toContain(name);
  expect(channelNeighbours(['TP9', 'AF7', 'AF8', 'TP10'])).toEqual([[1], [0, 2], [1, 3], [2]]);
  expect(channelNeighbours(['Fz', 'Cz', 'Pz'])).toEqual([[1], [0, 2], [1]]);
  expect(() => channelNeighbours(['Cz', 'Ch2'])).toThrow('these are none: Ch2');
});
