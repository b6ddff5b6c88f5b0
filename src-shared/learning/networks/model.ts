import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import {
  classWeights,
  softmax,
  type classWeightSchema,
  type Scorer,
  type TrainingSet,
} from '../classifier.ts';
import { classesFit, overAllClasses, presentClasses } from '../linear/linear-model.ts';
import { forward, outputBuffers, type Network } from './dense.ts';
import { classLoss, type Task } from './objective.ts';

export const activationSchema = z.enum(['relu', 'sigmoid']);

export const modelSchema = z
  .strictObject({
    activation: activationSchema,
    layers: z
      .array(z.strictObject({ weights: z.array(z.number()).min(1), biases: z.array(z.number()).min(1) }))
      .min(1),
    /** The class of each output unit. A class without a training row has none, and scores 0. */
    classes: z.array(z.int().min(0)),
    classCount: z.int().min(1).max(1000),
  })
  .refine(
    ({ layers, classes, classCount }) =>
      layers.every(({ weights, biases }, i) =>
        i
          ? weights.length === layers[i - 1].biases.length * biases.length
          : weights.length % biases.length === 0,
      ) &&
      layers.at(-1)?.biases.length === classes.length &&
      classesFit({ classes, classCount }),
    rule`The layers and classes do not fit together.`,
  );

type Model = z.output<typeof modelSchema>;

export function classTask(
  training: TrainingSet,
  { l2, classWeight }: { l2: number; classWeight: z.output<typeof classWeightSchema> },
): { task: Task; classes: number[] } {
  const { rows, labels } = training;
  if (rows.length === 0) throw new UserError(say`There are no rows to train on. Choose more sessions.`);
  const classes = presentClasses(training);
  const weights = classWeights(training, classWeight);
  const rowWeights = labels.map((label) => weights[label]);
  const units = labels.map((label) => classes.indexOf(label));
  return { classes, task: { rows, rowWeights, l2, loss: classLoss(units, rowWeights, classes.length) } };
}

export function modelOf({ layers, activation }: Network, classes: number[], classCount: number): Model {
  return {
    activation,
    layers: layers.map(({ weights, biases }) => ({
      weights: Array.from(weights),
      biases: Array.from(biases),
    })),
    classes,
    classCount,
  };
}

export function networkScorer({ activation, layers: saved, classes, classCount }: Model): Scorer {
  const layers = saved.map(({ weights, biases }) => ({
    weights: Float64Array.from(weights),
    biases: Float64Array.from(biases),
  }));
  const network = { layers, activation };
  const outputs = outputBuffers(layers, 1);
  return (row) =>
    overAllClasses({ classes, classCount }, softmax(Array.from(forward(network, row, outputs, 1))));
}
