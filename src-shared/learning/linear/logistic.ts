import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { range, sum } from '../../numbers.ts';
import { dot } from '../../signal/statistics.ts';
import { classWeights, classWeightSchema, defineClassifier, type TrainingSet } from '../classifier.ts';
import { addScaled } from './algebra.ts';
import { minimise, type Objective } from './lbfgs.ts';
import {
  costSchema,
  linearImportances,
  linearModelFits,
  linearScorer,
  linearShape,
  presentClasses,
} from './linear-model.ts';

const schema = z.strictObject({
  id: z.literal('logistic'),
  cost: costSchema,
  classWeight: classWeightSchema,
});

const TOLERANCE = 1e-5;

/**
 * Weighted mean cross-entropy plus the ridge penalty. A point holds each class's weights, then its bias.
 * Of two classes the first stays at zero and is left out, which is what scikit-learn's C refers to.
 */
export function logisticLoss(
  training: TrainingSet,
  { cost, classWeight }: z.output<typeof schema>,
): { objective: Objective; size: number } {
  const { rows, labels } = training;
  const classes = presentClasses(training);
  const targets = labels.map((label) => classes.indexOf(label));
  const weightOf = classWeights(training, classWeight);
  const totalWeight = sum(labels.map((label) => weightOf[label]));
  const width = rows[0].length;
  const count = classes.length;
  const first = count > 2 ? 0 : 1;
  const logits = new Float64Array(count);
  const odds = new Float64Array(count);
  const byClass = (flat: Float64Array): Float64Array[] =>
    range(count - first).map((k) => flat.subarray(k * (width + 1), (k + 1) * (width + 1)));

  const objective: Objective = (point, gradient) => {
    const weights = byClass(point);
    const slopes = byClass(gradient.fill(0));
    let loss = 0;
    for (let i = 0; i < rows.length; i++) {
      let highest = first === 1 ? 0 : -Infinity;
      for (let k = first; k < count; k++) {
        logits[k] = dot(rows[i], weights[k - first]) + weights[k - first][width];
        if (logits[k] > highest) highest = logits[k];
      }
      let total = 0;
      for (let k = 0; k < count; k++) total += odds[k] = Math.exp(logits[k] - highest);
      const share = weightOf[labels[i]] / totalWeight;
      loss += share * (Math.log(total) + highest - logits[targets[i]]);
      for (let k = first; k < count; k++) {
        const error = share * (odds[k] / total - (k === targets[i] ? 1 : 0));
        addScaled(slopes[k - first], rows[i], error);
        slopes[k - first][width] += error;
      }
    }
    const penalty = 1 / (cost * totalWeight);
    for (let k = 0; k < weights.length; k++) {
      loss += (penalty / 2) * dot(weights[k], weights[k], width);
      addScaled(slopes[k], weights[k].subarray(0, width), penalty);
    }
    return loss;
  };
  return { objective, size: (count - first) * (width + 1) };
}

export const logistic = defineClassifier({
  title: say`Ridge logistic regression`,
  schema,
  fittedSchema: schema
    .extend(linearShape)
    .refine(linearModelFits, rule`The weights and classes do not fit together.`),
  givesProbabilities: () => true,
  fit(training, settings) {
    const classes = presentClasses(training);
    const stride = training.rows[0].length + 1;
    const { objective, size } = logisticLoss(training, settings);
    const all = new Float64Array(classes.length * stride);
    all.set(minimise(objective, size, TOLERANCE), all.length - size);
    return {
      ...settings,
      classCount: training.classCount,
      classes,
      weights: classes.map((_, k) => Array.from(all.subarray(k * stride, (k + 1) * stride - 1))),
      biases: classes.map((_, k) => all[(k + 1) * stride - 1]),
    };
  },
  scorer: linearScorer,
  importances: linearImportances,
});
