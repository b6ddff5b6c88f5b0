import { MUSE_CHANNELS } from '../../../src-main/devices/muse/protocol.ts';
import { expect, test } from 'vitest';
import { evaluationSchema } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { FeatureEngine } from '../../../src-shared/analysis/extraction/feature-engine.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import {
  entryById,
  parseRecipeFile,
  RECIPE_BOOK,
  recipeById,
} from '../../../src-shared/analysis/evaluation/recipe-book.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { signalSession } from '../../support/signal-cohort.js';
import { contextOf, experimentOn } from '../../support/toy-study.js';

const variants = RECIPE_BOOK.flatMap(({ recipe, variants: own }) =>
  own.map((variant) => [recipe.id, variant.id, variant.changes]),
);

test.each(variants)('%s+%s differs from its recipe, and can be prepared for its headset', (id, variantId) => {
  const recipe = recipeById(id, variantId);
  expect({ ...recipe, id, title: '' }).not.toEqual({ ...recipeById(id), title: '' });
  expect(
    new FeatureEngine(
      recipe,
      { channels: variantId === 'two-channels' ? MUSE_CHANNELS : EPOC_CHANNELS, sampleRateHz: 128 },
      contextOf([]),
    ).rawWarnings,
  ).toEqual([]);
});

// The recipes themselves run in the browser tests.
test.each(variants.filter(([, , changes]) => changes.classifier || changes.grid))(
  '%s+%s runs',
  async (id, variantId) => {
    const sessions = [1, 2, 3].map((person) =>
      signalSession(person, [0, 3, 0, 3], { phaseSec: 2, channelCount: 2, effect: 0.9 }),
    );
    const recipe = { ...recipeById(id, variantId), epochSec: 2, selection: [] };
    const result = await runJob(
      { kind: 'evaluate', experiment: experimentOn(sessions, { recipe }) },
      contextOf(sessions),
    );
    expect(evaluationSchema.parse(result)).toMatchObject({ epochCount: 12, foldCount: 3 });
  },
);

test('variants of different groups combine, and those of one group do not', () => {
  expect(recipeById('wavelet-knn', 'hjorth', 'svm', '5s')).toMatchObject({
    id: 'wavelet-knn+hjorth+svm+5s',
    epochSec: 5,
    classifier: { id: 'svm' },
  });
  expect(() => recipeById('wavelet-knn', '5s', '15s')).toThrow('exclude each other');
  expect(() => recipeById('wavelet-knn', 'magic')).toThrow('It has: hjorth');
});

test('a printed recipe reads back the same, and a mistake in it is named', () => {
  const { recipe, variants: own } = entryById('asymmetry-forest');
  const file = JSON.parse(JSON.stringify({ ...recipe, variants: own }));
  expect(parseRecipeFile(file)).toEqual({ recipe, variants: own, standards: {} });
  expect(() => parseRecipeFile({ ...file, classifier: { id: 'forest', tress: 5 } })).toThrow(
    /tress.*at classifier/,
  );
});
