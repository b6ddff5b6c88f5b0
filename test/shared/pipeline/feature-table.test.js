import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { epochRows } from '../../../src-shared/pipeline/epochs.ts';
import { featureTable } from '../../../src-shared/pipeline/feature-table.ts';
import { recipeById } from '../../../src-shared/pipeline/recipe.ts';
import { contextOf, experimentOn, toySession } from '../../support/toy-study.js';

const recipe = recipeById('wavelet-knn');
const tableOf = (sessions) => featureTable(recipe, experimentOn(sessions).dataSet, contextOf(sessions));

it('has a labelled row for each second', async () => {
  const { rows, origins } = await tableOf([toySession(1)]);
  expect(rows.map((row) => row.length)).toEqual(new Array(16).fill(8));
  expect(origins.map(({ label }) => label).join('')).toBe('0000111100001111');
});

it('cuts no epoch across a gap, even one of no length', async () => {
  const gap = fc.record({ startSample: fc.integer({ min: 1, max: 400 }), sampleCount: fc.nat(100) });
  await fc.assert(
    fc.property(gap, async ({ startSample, sampleCount }) => {
      // The level steps at the gap, so only an epoch that reaches over it has any detail.
      const stepUv = new Float32Array(2048).fill(1000, startSample);
      const { rows } = await tableOf([
        toySession(1, { gaps: [{ startSample, sampleCount }], samples: [stepUv, stepUv] }),
      ]);
      expect(Math.max(...rows.flat())).toBeLessThan(1e-6);
      expect(rows).toHaveLength(
        12 + Math.floor(startSample / 128) + Math.floor((512 - startSample - sampleCount) / 128),
      );
    }),
  );
});

it('drops an epoch in which one channel lost a sample', async () => {
  const session = toySession(1);
  const { rows } = await tableOf([session]);
  session.samples[1][130] = NaN;
  expect((await tableOf([session])).rows).toEqual(rows.toSpliced(1, 1));
});

it('matches channels by name', async () => {
  const first = toySession(1);
  const { rows } = await tableOf([
    first,
    toySession(2, { channels: ['O1', 'AF3'], samples: first.samples.toReversed() }),
  ]);
  expect(rows.slice(16)).toEqual(rows.slice(0, 16));
});

it('keeps its stride from one read to the next in a long recording', async () => {
  const session = toySession(1, { channels: ['O1'], sampleRateHz: 250, samples: [new Float32Array(70_000)] });
  const epochs = await epochRows(
    recipe,
    session,
    session,
    { startSample: 7, sampleCount: 69_993 },
    contextOf([session]),
  );
  expect(epochs.map(({ startSample }) => startSample)).toEqual(range(279).map((index) => 7 + 250 * index));
});

it('refuses a single class, and signal without a whole epoch', async () => {
  const { phases } = toySession(1);
  await expect(tableOf([toySession(1, { phases: [phases[0]] })])).rejects.toThrow(
    'Every epoch is labelled "normal or light"',
  );
  await expect(tableOf([toySession(1, { phases: [{ ...phases[0], sampleCount: 127 }] })])).rejects.toThrow(
    'unbroken epoch of 1 s',
  );
});
