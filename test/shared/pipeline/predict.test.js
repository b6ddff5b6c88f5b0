import { describe, expect, it } from 'vitest';
import { runJob } from '../../../src-shared/pipeline/jobs.ts';
import { modelSchema } from '../../../src-shared/pipeline/model.ts';
import { RECIPES } from '../../../src-shared/pipeline/recipe.ts';
import { contextOf, experimentOn, toyCohort, toySession } from '../../support/toy-study.js';

const train = (sessions, changes) =>
  runJob({ kind: 'train', experiment: experimentOn(sessions, changes) }, contextOf(sessions));
const apply = (model, target) => runJob({ kind: 'predict', model, target }, contextOf([target]));

it.each(RECIPES)(
  'a $id model predicts the same after JSON, and finds the effect in a new person',
  async (recipe) => {
    const model = await train(toyCohort(6), { recipe });
    const prediction = await apply(modelSchema.parse(JSON.parse(JSON.stringify(model))), toySession(99));
    expect(prediction).toEqual(await apply(model, toySession(99)));
    expect(prediction).toMatchObject({ validated: true, simulated: false, warnings: [] });
    expect(prediction.phases.map(({ onsetSec, label }) => [onsetSec, label])).toEqual([
      [0, 'normal or light'],
      [4, 'moderate or severe'],
      [8, 'normal or light'],
      [12, 'moderate or severe'],
    ]);
  },
);

describe('a prediction', async () => {
  const model = await train(toyCohort(2, { dataKind: 'simulated', preprocessed: true }));

  it('starts its epochs afresh at each phase and after each gap', async () => {
    const phases = [
      { name: 'recall', trial: 1, attempt: 1, startSample: 192, sampleCount: 512, complete: true },
    ];
    const target = toySession(9, { sampleCount: 900, phases, gaps: [{ startSample: 400, sampleCount: 16 }] });
    expect((await apply(model, target)).epochs.map(({ onsetSec }) => onsetSec * 128)).toEqual([
      0, 192, 416, 544, 704,
    ]);
  });

  it('gives every reason not to believe it', async () => {
    expect(await apply(model, toySession(1))).toMatchObject({
      validated: false,
      simulated: true,
      warnings: ['simulated data', 'not validated', 'trained on this participant', 'is raw'].map((text) =>
        expect.stringContaining(text),
      ),
    });
  });

  it.each([
    [{ channels: ['AF3', 'Cz'] }, 'lacks: O1.'],
    [{ sampleRateHz: 256 }, 'needs 128 Hz, and this recording has 256 Hz'],
    [{ sampleCount: 100, phases: [] }, 'no unbroken epoch'],
  ])('is refused for %j', async (changes, message) => {
    await expect(apply(model, toySession(9, changes))).rejects.toThrow(message);
  });
});
