import { z } from 'zod';
import type { Classifier } from './classifier.ts';
import { knn } from './knn.ts';

const OTHERS = [knn];

export const classifierSchema = z.discriminatedUnion('id', [
  knn.schema,
  ...OTHERS.slice(1).map(({ schema }) => schema),
]);
export const fittedClassifierSchema = z.discriminatedUnion('id', [
  knn.fittedSchema,
  ...OTHERS.slice(1).map(({ fittedSchema }) => fittedSchema),
]);

export type ClassifierSettings = z.infer<typeof classifierSchema>;
export type FittedClassifier = z.infer<typeof fittedClassifierSchema>;

export const CLASSIFIERS = Object.fromEntries(
  OTHERS.map((one) => [one.schema.shape.id.value, one as Classifier]),
) as Record<ClassifierSettings['id'], Classifier>;
