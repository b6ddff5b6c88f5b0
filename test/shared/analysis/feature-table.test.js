import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { FeatureEngine } from '../../../src-shared/analysis/extraction/feature-engine.ts';
import { featureTable } from '../../../src-shared/analysis/evaluation/feature-table.ts';
import { recipeSchema } from '../../../src-shared/analysis/evaluation/recipe.ts';
import { contextOf, experimentOn, toySession } from '../../support/toy-study.js';

const { recipe } = experimentOn([toySession(1)]);
const NOTHING_FITTED = { repair: null, microstates: null };

async function tableOf(sessions, changes = {}) {
  const extraction = recipeSchema.parse({ ...recipe, ...changes });
  const table = await featureTable(extraction, experimentOn(sessions).dataSet, contextOf(sessions));
  return { ...table, rows: (await table.source.rows(table.epochs, NOTHING_FITTED)).map((row) => [...row]) };
}

it('has a labelled row for each second', async () => {
  const { rows, origins } = await tableOf([toySession(1)]);
  expect(rows.map((row) => row.length)).toEqual(new Array(16).fill(8));
  expect(origins.map(({ label }) => label).join('')).toBe('0000111100001111');
});

it('neither filters nor cuts an epoch across a gap, even one of no length', async () => {
  const gap = fc.record({ startSample: fc.integer({ min: 1, max: 400 }), sampleCount: fc.nat(100) });
  await fc.assert(
    fc.property(
      gap,
      fc.constantFrom([], [{ id: 'band-pass' }]),
      async ({ startSample, sampleCount }, cleaning) => {
        // The level steps at the gap, so only an epoch or filter that reaches over it finds any detail.
        const stepUv = new Float32Array(2048).fill(1000, startSample);
        const { rows } = await tableOf(
          [toySession(1, { gaps: [{ startSample, sampleCount }], samples: [stepUv, stepUv] })],
          { cleaning },
        );
        expect(Math.max(...rows.flat())).toBeLessThan(1e-6);
        expect(rows).toHaveLength(
          12 + Math.floor(startSample / 128) + Math.floor((512 - startSample - sampleCount) / 128),
        );
      },
    ),
  );
});

it('drops an epoch in which one channel lost a sample, and says so', async () => {
  const session = toySession(1);
  const { rows } = await tableOf([session]);
  session.samples[1][130] = NaN;
  expect(await tableOf([session])).toMatchObject({
    rows: rows.toSpliced(1, 1),
    warnings: ['Left out 1 epoch in which a channel lost samples.'],
  });
});

it.each([100, 128, 200])(
  'lets no lost sample spread through filters and resampling to %i Hz',
  async (rateHz) => {
    await fc.assert(
      fc.property(fc.nat(2047), async (lost) => {
        const session = toySession(1);
        session.samples[0][lost] = NaN;
        const { rows } = await tableOf([session], {
          cleaning: [{ id: 'band-pass' }, { id: 'resample', rateHz }],
          epochSec: 0.7,
          features: [{ id: 'rms' }],
        });
        expect(rows.length).toBeGreaterThanOrEqual(19);
        expect(rows.flat().every(Number.isFinite)).toBe(true);
      }),
      { numRuns: 25 },
    );
  },
);

it('resamples a wave to the same size and place', async () => {
  const { rows } = await tableOf([toySession(1)], {
    cleaning: [{ id: 'resample', rateHz: 250 }],
    features: [{ id: 'rms' }],
  });
  expect(rows.map(([, rmsUv]) => Math.round(rmsUv / (40 * Math.SQRT1_2))).join('')).toBe('0000111100001111');
  expect(rows[5][1]).toBeCloseTo(40 * Math.SQRT1_2, 0);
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
  const session = toySession(1, {
    channels: ['O1'],
    sampleRateHz: 250,
    sampleCount: 70_000,
    samples: [new Float32Array(70_000)],
  });
  const { epochs } = await new FeatureEngine(recipe, session, contextOf([session])).load(session, {
    startSample: 7,
    sampleCount: 69_993,
  });
  expect(epochs.map(({ startSample }) => startSample)).toEqual(range(279).map((index) => 7 + 250 * index));
});

it('refuses a single class, signal without a whole epoch, and a column that comes twice', async () => {
  const { phases } = toySession(1);
  await expect(tableOf([toySession(1, { phases: [phases[0]] })])).rejects.toThrow(
    'Every epoch is labelled "normal or light"',
  );
  await expect(tableOf([toySession(1, { phases: [{ ...phases[0], sampleCount: 127 }] })])).rejects.toThrow(
    'unbroken epoch of 1 s',
  );
  await expect(tableOf([toySession(1)], { features: [{ id: 'rms' }, { id: 'rms' }] })).rejects.toThrow(
    'Use each once',
  );
});

it('cleans raw sessions only, and names a step that the montage does not allow', async () => {
  const changes = {
    rawCleaning: [{ id: 'band-pass', lowHz: 20 }, { id: 'eyes' }],
    features: [{ id: 'rms' }],
  };
  const { rows, warnings } = await tableOf([toySession(1, { preprocessed: true }), toySession(2)], changes);
  expect([rows[5][1] > 25, rows[21][1] < 2]).toEqual([true, true]);
  expect(warnings).toEqual([expect.stringContaining('not cleaned by "eyes"')]);
});

it('shortens a whole-phase epoch to the phases', async () => {
  expect(await tableOf([toySession(1)], { epochSec: 120, wholePhase: true })).toMatchObject({
    recipe: { epochSec: 4 },
    rows: { length: 4 },
  });
});
