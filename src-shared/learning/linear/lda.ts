import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { countOf, say } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { dot } from '../../signal/statistics.ts';
import { classWeightSchema, defineClassifier } from '../classifier.ts';
import { addScaled, weightedSum } from './algebra.ts';
import { scaledRows, shrunkCovariance, solveCovariance } from './covariance.ts';
import {
  linearImportances,
  linearModelFits,
  linearScorer,
  linearShape,
  presentClasses,
} from './linear-model.ts';

const schema = z.strictObject({
  id: z.literal('lda'),
  shrinkage: z
    .union([z.number().min(0).max(1), z.literal('auto')])
    .nullable()
    .default(null),
  /** `balanced` means equal priors. */
  classWeight: classWeightSchema,
});

/** A square matrix of this side takes 128 MB, and several are needed. */
const MAX_SHORTER_SIDE = 4000;

function minus(row: Float64Array, other: Float64Array): Float64Array {
  const result = row.slice();
  addScaled(result, other, -1);
  return result;
}

export const lda = defineClassifier({
  title: say`Linear discriminant analysis`,
  schema,
  fittedSchema: schema
    .extend(linearShape)
    .refine(linearModelFits, rule`The weights and classes do not fit together.`),
  givesProbabilities: () => true,
  fit(training, settings) {
    const { rows, labels, classCount } = training;
    const width = rows[0].length;
    if (Math.min(rows.length, width) > MAX_SHORTER_SIDE) {
      throw new UserError(
        say`LDA cannot take more than ${countOf(MAX_SHORTER_SIDE, 'feature')} with this many epochs. Select fewer features, or use logistic regression.`,
      );
    }
    const classes = presentClasses(training);
    const members = classes.map((label) => rows.filter((_, i) => labels[i] === label));
    const priors = members.map(({ length }) =>
      settings.classWeight === 'balanced' ? 1 / classes.length : length / rows.length,
    );
    const means = members.map((own) => weightedSum(own, new Float64Array(own.length).fill(1 / own.length)));
    const residuals = members.map((own, k) => own.map((row) => minus(row, means[k])));
    const covariance =
      settings.shrinkage === null
        ? {
            factor: scaledRows(residuals.flat(), new Float64Array(width).fill(1 / Math.sqrt(rows.length))),
            ridge: new Float64Array(width),
          }
        : shrunkCovariance(residuals, priors, settings.shrinkage);
    const centre = weightedSum(means, priors);
    const weights = solveCovariance(
      covariance,
      means.map((mean) => minus(mean, centre)),
    );
    return {
      ...settings,
      classCount,
      classes,
      weights: weights.map((row) => Array.from(row)),
      biases: weights.map((row, k) => Math.log(priors[k]) - (dot(row, means[k]) + dot(row, centre)) / 2),
    };
  },
  scorer: linearScorer,
  importances: linearImportances,
});
