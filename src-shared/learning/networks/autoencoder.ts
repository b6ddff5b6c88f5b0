import { z } from 'zod';
import { say } from '../../messages/message.ts';
import type { Random } from '../../random.ts';
import { classWeightSchema, defineClassifier } from '../classifier.ts';
import { applyLayer, inputCount, randomLayers, type Layer } from './dense.ts';
import { classTask, modelOf, modelSchema, networkScorer } from './model.ts';
import { reconstructionLoss } from './objective.ts';
import { absorbScaling, scaledRows, scalingOf } from './scaling.ts';
import { train, type Schedule } from './train.ts';

const id = z.literal('autoencoder');
const epochsSchema = z.int().min(0).max(10_000);
const schema = z.strictObject({
  id,
  /** The size of each hidden layer, as a share of the number of features. */
  shares: z
    .array(z.number().positive().max(4))
    .min(1)
    .max(5)
    .default([2 / 3, 1 / 2]),
  sparsityTarget: z.number().min(0.001).max(0.999).default(0.1),
  sparsityWeight: z.number().min(0).max(100).default(1),
  l2: z.number().min(0).max(1000).default(0.01),
  learningRate: z.number().positive().max(10).default(0.01),
  batchSize: z.int().min(1).max(10_000).default(64),
  /** For each layer. */
  pretrainingEpochs: epochsSchema.default(5),
  softmaxEpochs: epochsSchema.min(1).default(10),
  fineTuningEpochs: epochsSchema.default(14),
  classWeight: classWeightSchema,
});

type Settings = z.output<typeof schema>;

function scheduleOf({ learningRate, batchSize }: Settings, epochs: number): Schedule {
  return { optimiser: 'adam', learningRate, batchSize, epochs };
}

/** Finite at 0 and 1 too. */
function logit(share: number): number {
  return Math.log((share + 1e-6) / (1 - share + 1e-6));
}

/** Trains `encoder` in place to reproduce the rows, and returns the decoder it was trained with. */
export function pretrain(
  encoder: Layer,
  rows: Float64Array[],
  kind: 'linear' | 'sigmoid',
  settings: Settings,
  random: Random,
): Layer {
  const { l2, sparsityTarget: target, sparsityWeight: weight, pretrainingEpochs } = settings;
  const [decoder] = randomLayers([encoder.biases.length, inputCount(encoder)], 'sigmoid', random);
  // Starting near the target spares the epochs that the biases would need to get there.
  if (weight > 0) encoder.biases.set(encoder.biases.map((bias) => bias + logit(target)));
  // Sparse codes are all positive and vary little. Left so, a layer learns only their means.
  const scaling = scalingOf(rows);
  if (kind === 'sigmoid') decoder.biases.set(scaling.means.map(logit));
  train(
    { layers: [encoder, decoder], activation: 'sigmoid' },
    {
      rows: scaledRows(rows, scaling),
      l2,
      loss: reconstructionLoss(rows, kind),
      sparsity: { target, weight },
    },
    scheduleOf(settings, pretrainingEpochs),
    random,
  );
  absorbScaling(encoder, scaling);
  return decoder;
}

/** The kernel keeps the memory of its largest product. */
const ROWS_AT_ONCE = 256;

export function encode(encoder: Layer, rows: Float64Array[]): Float64Array[] {
  const [width, units] = [inputCount(encoder), encoder.biases.length];
  const input = new Float64Array(ROWS_AT_ONCE * width);
  const codes = new Float64Array(rows.length * units);
  for (let first = 0; first < rows.length; first += ROWS_AT_ONCE) {
    const some = rows.slice(first, first + ROWS_AT_ONCE);
    some.forEach((row, i) => input.set(row, i * width));
    applyLayer(encoder, 'sigmoid', input, codes.subarray(first * units), some.length);
  }
  return rows.map((_, i) => codes.subarray(i * units, (i + 1) * units));
}

/** After Baghdadi et al. (2019), who give no penalties or training schedule. */
export const autoencoder = defineClassifier({
  title: say`Stacked sparse autoencoder`,
  schema,
  fittedSchema: modelSchema.safeExtend({ id }),
  givesProbabilities: () => true,
  fit(training, settings, random) {
    const { task, classes } = classTask(training, settings);
    const width = task.rows[0].length;
    const hidden = settings.shares.map((share) => Math.max(1, Math.round(share * width)));
    const layers = randomLayers([width, ...hidden, classes.length], 'sigmoid', random);
    let codes = task.rows;
    for (let i = 0; i < hidden.length; i++) {
      // A sigmoid cannot give back z-scores.
      pretrain(layers[i], codes, i === 0 ? 'linear' : 'sigmoid', settings, random);
      codes = encode(layers[i], codes);
    }
    const network = { layers, activation: 'sigmoid' } as const;
    const top = { ...network, layers: layers.slice(-1) };
    train(top, { ...task, rows: codes }, scheduleOf(settings, settings.softmaxEpochs), random);
    train(network, task, scheduleOf(settings, settings.fineTuningEpochs), random);
    return { id: settings.id, ...modelOf(network, classes, training.classCount) };
  },
  scorer: networkScorer,
});
