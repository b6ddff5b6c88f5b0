import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { classWeightSchema, defineClassifier } from '../classifier.ts';
import { randomLayers } from './dense.ts';
import { activationSchema, classTask, modelOf, modelSchema, networkScorer } from './model.ts';
import { train } from './train.ts';

const id = z.literal('mlp');

/** The defaults are those of scikit-learn's MLPClassifier. */
export const mlp = defineClassifier({
  title: say`Multilayer perceptron`,
  schema: z.strictObject({
    id,
    hidden: z.array(z.int().min(1).max(2000)).min(1).max(10).default([100]),
    activation: activationSchema.default('relu'),
    optimiser: z.enum(['adam', 'sgd']).default('adam'),
    /** Nesterov's. Adam does not use it. */
    momentum: z.number().min(0).max(0.999).default(0.9),
    learningRate: z.number().positive().max(10).default(0.001),
    l2: z.number().min(0).max(1000).default(0.0001),
    batchSize: z.int().min(1).max(10_000).default(200),
    epochs: z.int().min(1).max(10_000).default(200),
    classWeight: classWeightSchema,
  }),
  fittedSchema: modelSchema.safeExtend({ id }),
  givesProbabilities: () => true,
  fit(training, settings, random) {
    const { hidden, activation } = settings;
    const { task, classes } = classTask(training, settings);
    const layers = randomLayers([task.rows[0].length, ...hidden, classes.length], activation, random);
    const network = { layers, activation };
    train(network, task, settings, random);
    return { id: settings.id, ...modelOf(network, classes, training.classCount) };
  },
  scorer: networkScorer,
});
