import { describe, expect, it } from 'vitest';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { CLASSIFIERS } from '../../../src-shared/learning/registry.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { modelFileText, parseModelFile } from '../../../src-shared/analysis/models/model.ts';
import { liveWindowSamples } from '../../../src-shared/analysis/models/live-estimate.ts';
import { recipeSchema } from '../../../src-shared/analysis/evaluation/recipe.ts';
import { sliceBlock } from '../../../src-shared/signal/signal.ts';
import { contextOf, experimentOn, toyCohort, toySession } from '../../support/toy-study.js';

const train = (sessions, changes) =>
  runJob({ kind: 'train', experiment: experimentOn(sessions, changes) }, contextOf(sessions));
const apply = (model, target, more) =>
  runJob({ kind: 'predict', model, target, ...more }, contextOf([target, ...(more?.companions ?? [])]));
const recipeWith = (changes) => recipeSchema.parse({ ...experimentOn(toyCohort(1)).recipe, ...changes });

it.each(Object.keys(CLASSIFIERS))(
  'a %s model predicts the same after JSON, and finds the effect in a new person',
  async (id) => {
    const recipe = recipeWith({ classifier: { id, ...(id === 'autoencoder' && { batchSize: 8 }) } });
    const model = await train(toyCohort(6), { recipe });
    const prediction = await apply(
      parseModelFile(JSON.parse(modelFileText({ name: 'Mine', model }))).model,
      toySession(99),
    );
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

  it('abstains where the signal is bad', async () => {
    const target = toySession(9);
    target.samples[0].fill(0, 256, 384);
    target.samples[1][700] = 5000;
    const { epochs, abstained } = await apply(model, target);
    expect([epochs.length, abstained.map(({ onsetSec }) => onsetSec)]).toEqual([14, [2, 5]]);
  });

  it.each([
    [(file) => ({ ...file, format: 'other' }), 'not a Stillwave model'],
    [(file) => ({ ...file, model: { ...file.model, formatVersion: 3 } }), 'newer Stillwave'],
    [(file) => ({ ...file, model: { ...file.model, stages: [] } }), 'at model.stages'],
  ])('is not made from a wrong file (%#)', (change, message) => {
    expect(() => parseModelFile(change(JSON.parse(modelFileText({ name: 'Mine', model }))))).toThrow(message);
  });

  it.each([
    [{ channels: ['AF3', 'Cz'] }, 'lacks: O1.'],
    [{ sampleRateHz: 256 }, 'needs 128 Hz, and this recording has 256 Hz'],
    [{ sampleCount: 100, phases: [] }, 'no unbroken epoch'],
  ])('is refused for %j', async (changes, message) => {
    await expect(apply(model, toySession(9, changes))).rejects.toThrow(message);
  });
});

it('gives live, second by second, what it gives on the stored signal', async () => {
  const model = await train(toyCohort(3), {
    recipe: recipeWith({ epochSec: 2, classifier: { id: 'logistic' } }),
  });
  const session = toySession(9);
  const { seconds } = await apply(model, session, { bySecond: true });
  expect(seconds.map(({ onsetSec }) => onsetSec)).toEqual(
    Array.from({ length: 15 }, (_, index) => index + 1),
  );

  const live = [];
  const count = liveWindowSamples(model);
  const nextLive = async (last) => {
    if (last) live.push(last);
    const end = count + 128 * live.length;
    if (end > session.sampleCount) throw new Error('Ended.');
    return { session, block: sliceBlock(session.samples, end - count, end) };
  };
  await expect(runJob({ kind: 'live', model }, { ...contextOf([]), nextLive })).rejects.toThrow('Ended.');
  expect(live).toEqual(seconds.slice(5).map(({ scores }) => scores));
});

it('takes a relative model’s reference from all of the person’s sessions, and refuses without a baseline', async () => {
  const recipe = recipeWith({
    features: [{ id: 'band-power', log: true }],
    relativeTo: 'mean',
    classifier: { id: 'logistic' },
  });
  const model = await train(toyCohort(3), { recipe });
  const whole = toySession(9);
  whole.samples = whole.samples.map((channel) => channel.map((value) => 2 * value));
  const [calm, severe] = [0, 1].map((index) => ({ ...whole, id: 9 + index, phases: [whole.phases[index]] }));
  expect((await apply(model, severe, { companions: [calm] })).phases).toMatchObject([
    { label: 'moderate or severe' },
  ]);
  expect((await apply(model, calm, { companions: [severe] })).phases).toMatchObject([
    { label: 'normal or light' },
  ]);
  expect(wordAll((await apply(model, severe)).warnings).join()).toContain('says nothing');
  await expect(
    apply({ ...model, evaluation: { ...model.evaluation, relativeTo: 'baseline' } }, whole),
  ).rejects.toThrow('no usable one');
});
