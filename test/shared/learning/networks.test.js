import { describe, expect, test } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { autoencoder, encode, pretrain } from '../../../src-shared/learning/networks/autoencoder.ts';
import { applyLayer, randomLayers } from '../../../src-shared/learning/networks/dense.ts';
import { NETWORK_CLASSIFIERS } from '../../../src-shared/learning/networks/index.ts';
import { mlp } from '../../../src-shared/learning/networks/mlp.ts';
import {
  classLoss,
  objectiveOf,
  reconstructionLoss,
} from '../../../src-shared/learning/networks/objective.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { meanOf, quantileOf, varianceOf } from '../../../src-shared/signal/statistics.ts';
import { largestError, reference } from '../../support/reference.js';

const source = reference('learning');
const expected = reference('learning/networks');
const kept = (items) => items.filter((_, i) => i % 6 < 4);
const heldOut = (items) => items.filter((_, i) => i % 6 >= 4);
const columns = source.rows[0].map((_, j) => kept(source.rows).map((row) => row[j]));
const [means, variances] = [columns.map(meanOf), columns.map((column) => varianceOf(column))];
const scaled = source.rows.map((row) =>
  Float64Array.from(row, (x, j) => (x - means[j]) / Math.sqrt(variances[j])),
);
const labelsOf = (classCount) => source.classifiers.find((each) => each.classCount === classCount).labels;
const setOf = (rows, labels, classCount) => ({ rows, labels, classCount, groups: labels.map((_, i) => i) });
const trainingOf = (classCount) => setOf(kept(scaled), kept(labelsOf(classCount)), classCount);
const table = (count, width, draw) =>
  Array.from({ length: count }, () => Float64Array.from({ length: width }, draw));
const winner = (scores) => scores.indexOf(Math.max(...scores));

function fit(classifier, training, settings = {}, random = seededRandom(1)) {
  const id = classifier.schema.shape.id.value;
  return classifier.fit(training, classifier.schema.parse({ id, ...settings }), random);
}

function heldOutResult(classifier, classCount, settings, seed) {
  const scores = heldOut(scaled).map(
    classifier.scorer(fit(classifier, trainingOf(classCount), settings, seededRandom(seed))),
  );
  const truth = heldOut(labelsOf(classCount));
  return {
    accuracy: meanOf(scores.map((each, i) => Number(winner(each) === truth[i]))),
    logLoss: meanOf(scores.map((each, i) => -Math.log(each[truth[i]]))),
  };
}

describe('gradients match central differences', () => {
  const rows = table(9, 6, seededRandom(3));
  const rowWeights = [1, 2, 0.5, 3, 1, 1, 0.2, 2, 1];
  const classes = { rowWeights, loss: classLoss([0, 1, 2, 2, 1, 0, 1, 2, 0], rowWeights, 3) };
  const sparsity = { target: 0.1, weight: 2 };
  test.each([
    ['softmax alone', [6, 3], 'sigmoid', classes],
    ['four ReLU layers', [6, 9, 8, 7, 5, 3], 'relu', classes],
    ['sigmoid layers', [6, 5, 1, 3], 'sigmoid', classes],
    ['sparse, linear decoder', [6, 5, 6], 'sigmoid', { sparsity, loss: reconstructionLoss(rows, 'linear') }],
    [
      'sparse, sigmoid decoder',
      [6, 5, 6],
      'sigmoid',
      { sparsity, loss: reconstructionLoss(rows, 'sigmoid') },
    ],
  ])('%s', (_, sizes, activation, task) => {
    const layers = randomLayers(sizes, activation, seededRandom(4));
    const objective = objectiveOf({ layers, activation }, { rows, l2: 0.3, ...task }, 9);
    // A short batch after a full one would show values left in the buffers.
    objective.evaluate([...rows.keys()]);
    const batch = [8, 2, 5, 0, 3, 6, 1];
    objective.evaluate(batch);
    const analytic = objective.gradients.flatMap(({ weights, biases }) => [...weights, ...biases]);
    const numeric = layers
      .flatMap(({ weights, biases }) => [weights, biases])
      .flatMap((values) =>
        [...values].map((value, i) => {
          values[i] = value + 1e-6;
          const above = objective.evaluate(batch);
          values[i] = value - 1e-6;
          const below = objective.evaluate(batch);
          values[i] = value;
          return (above - below) / 2e-6;
        }),
      );
    expect(largestError(analytic, numeric)).toBeLessThan(1e-8);
  });
});

describe('multilayer perceptron', () => {
  test('a reference case stops on a stalled loss', () => {
    expect(expected.exact.some(({ epochsRun, settings }) => epochsRun < settings.epochs)).toBe(true);
  });

  test.each(expected.exact)('equals scikit-learn from the same start: $settings', ({ settings, scores }) => {
    let state = 1;
    const draws = () => (state = (state * 16807) % 2147483647) / 2147483647;
    const scorer = mlp.scorer(fit(mlp, trainingOf(4), settings, draws));
    expect(largestError(heldOut(scaled).slice(0, 8).flatMap(scorer), scores)).toBeLessThan(1e-8);
  });

  test.each(expected.spread)("lies within scikit-learn's spread: $classCount classes, $settings", (known) => {
    const results = [1, 2, 3].map((seed) => heldOutResult(mlp, known.classCount, known.settings, seed));
    for (const measure of ['accuracy', 'logLoss']) {
      const median = quantileOf(
        results.map((result) => result[measure]),
        0.5,
      );
      expect(median).toBeGreaterThanOrEqual(known[measure][0]);
      expect(median).toBeLessThanOrEqual(known[measure][1]);
    }
  });

  test.each([2, 200])('reports divergence within %i epochs', (epochs) => {
    const settings = { hidden: [8, 8], optimiser: 'sgd', learningRate: 10, l2: 100, batchSize: 50, epochs };
    const run = () => fit(mlp, trainingOf(4), settings);
    expect(run).toThrow(UserError);
    expect(run).toThrow(/diverged.*learning rate below 10/);
  });
});

describe('stacked sparse autoencoder', () => {
  const random = seededRandom(5);
  const rows = table(400, 3, () => gaussian(random)).map((causes) =>
    Float64Array.from({ length: 12 }, (_, j) => 0.95 * causes[j % 3] + 0.3 * gaussian(random)),
  );

  function pretrained(input, units, kind, changes) {
    const width = input[0].length;
    const [encoder] = randomLayers([width, units], 'sigmoid', seededRandom(6));
    const settings = autoencoder.schema.parse({
      id: 'autoencoder',
      batchSize: 16,
      pretrainingEpochs: 20,
      ...changes,
    });
    const decoder = pretrain(encoder, input, kind, settings, seededRandom(7));
    const codes = encode(encoder, input);
    const out = new Float64Array(width);
    const errors = codes.map((code, i) => {
      applyLayer(decoder, kind === 'linear' ? null : kind, code, out, 1);
      return meanOf(out.map((value, j) => (value - input[i][j]) ** 2));
    });
    return { codes, error: meanOf(errors), activation: meanOf(codes.map(meanOf)) };
  }

  test.each(['linear', 'sigmoid'])('pretraining with a %s decoder reconstructs, sparsely', (kind) => {
    const [input, units] = kind === 'linear' ? [rows, 8] : [pretrained(rows, 8, 'linear').codes, 6];
    const variance = meanOf(input[0].map((_, j) => varianceOf(input.map((row) => row[j]))));
    const after = pretrained(input, units, kind);
    expect(after.error).toBeLessThan(pretrained(input, units, kind, { pretrainingEpochs: 0 }).error / 3);
    // Giving back the column means would not do.
    expect(after.error).toBeLessThan(variance / 2);
    expect(after.activation).toBeCloseTo(0.1, 1);
    expect(pretrained(input, units, kind, { sparsityTarget: 0.3 }).activation).toBeCloseTo(0.3, 1);
    expect(pretrained(input, units, kind, { sparsityWeight: 0 }).activation).toBeGreaterThan(0.25);
    // From the same start, a negligible penalty lets the activation drift away.
    expect(pretrained(input, units, kind, { sparsityWeight: 1e-9 }).activation).toBeGreaterThan(0.2);
  });

  test('sizes its layers by the input, and labels reach them only in fine-tuning', () => {
    const layersOf = (column, fineTuningEpochs) => {
      const labels = rows.map((row) => Number(row[column] > 0));
      return fit(autoencoder, setOf(rows, labels, 2), { softmaxEpochs: 2, fineTuningEpochs }).layers;
    };
    const [first, second] = [layersOf(0, 0), layersOf(1, 0)];
    expect(first.map(({ biases }) => biases.length)).toEqual([8, 6, 2]);
    expect(first.slice(0, 2)).toEqual(second.slice(0, 2));
    expect(first[2]).not.toEqual(second[2]);
    layersOf(0, 1).forEach((layer, i) => expect(layer).not.toEqual(first[i]));
  });

  test('learns a rule that no line separates', () => {
    const labels = rows.map((row) => Number(row[0] * row[1] > 0));
    const training = setOf(kept(rows), kept(labels), 2);
    const scorer = autoencoder.scorer(fit(autoencoder, training, { batchSize: 8, fineTuningEpochs: 50 }));
    const hits = rows.map((row, i) => Number(winner(scorer(row)) === labels[i]));
    expect(meanOf(heldOut(hits))).toBeGreaterThan(0.8);
  });
});

describe.each(NETWORK_CLASSIFIERS)('$title', (classifier) => {
  const quick = classifier === mlp ? { hidden: [6], learningRate: 0.02, epochs: 40 } : {};

  test('follows its seed, survives JSON, and refuses parts that do not fit', () => {
    const fitted = fit(classifier, trainingOf(4), quick);
    expect(classifier.fittedSchema.parse(JSON.parse(JSON.stringify(fitted)))).toEqual(fitted);
    expect(fit(classifier, trainingOf(4), quick)).toEqual(fitted);
    expect(fit(classifier, trainingOf(4), quick, seededRandom(2))).not.toEqual(fitted);
    for (const damage of [
      { layers: [] },
      { layers: fitted.layers.toReversed() },
      { layers: fitted.layers.with(0, { ...fitted.layers[0], weights: [1] }) },
      { classes: [0, 1, 2] },
      { classes: [0, 1, 1, 2] },
      { classCount: 3 },
    ])
      expect(classifier.fittedSchema.safeParse({ ...fitted, ...damage }).success).toBe(false);
  });

  test('copes with absent classes, one class, a constant column and more columns than rows', () => {
    const random = seededRandom(8);
    const rows = table(6, 30, (_, j) => (j ? gaussian(random) : 0));
    for (const labels of [
      [3, 1, 3, 1, 1, 3],
      [2, 2, 2, 2, 2, 2],
    ]) {
      const scores = rows.map(classifier.scorer(fit(classifier, setOf(rows, labels, 4), quick)));
      expect(scores.map(winner)).toEqual(labels);
      expect(scores[0][0]).toBe(0);
      expect(meanOf(scores[0])).toBeCloseTo(1 / 4, 12);
    }
  });

  test('class weights even out the classes', () => {
    const rows = table(600, 1, () => 0);
    const training = setOf(
      rows,
      rows.map((_, i) => Number(i % 5 === 0)),
      2,
    );
    const share = (classWeight) =>
      classifier.scorer(fit(classifier, training, { ...quick, classWeight }))(rows[0])[1];
    expect(share('none')).toBeCloseTo(0.2, 1);
    expect(share('balanced')).toBeCloseTo(0.5, 1);
  });

  test('refuses no rows, no features and too many weights', () => {
    expect(() => fit(classifier, setOf([], [], 2))).toThrow(/no rows/);
    expect(() => fit(classifier, setOf([new Float64Array(0)], [0], 2))).toThrow(/one feature/);
    expect(() => fit(classifier, setOf([new Float64Array(200_000)], [0], 2))).toThrow(/fewer features/);
  });
});
