import { z } from 'zod';
import type { Classifier } from './classifier.ts';
import { knn } from './knn.ts';
import { LINEAR_CLASSIFIERS } from './linear/index.ts';
import { NETWORK_CLASSIFIERS } from './networks/index.ts';
import { TREE_CLASSIFIERS } from './trees/index.ts';

const OTHERS = [...LINEAR_CLASSIFIERS, ...TREE_CLASSIFIERS, ...NETWORK_CLASSIFIERS];

export const classifierSchema = z.discriminatedUnion('id', [
  knn.schema,
  ...OTHERS.map(({ schema }) => schema),
]);
export const fittedClassifierSchema = z.discriminatedUnion('id', [
  knn.fittedSchema,
  ...OTHERS.map(({ fittedSchema }) => fittedSchema),
]);

export type ClassifierSettings = z.infer<typeof classifierSchema>;
export type FittedClassifier = z.infer<typeof fittedClassifierSchema>;

export const CLASSIFIERS = Object.fromEntries(
  [knn, ...OTHERS].map((one) => [one.schema.shape.id.value, one as Classifier]),
) as Record<ClassifierSettings['id'], Classifier>;
