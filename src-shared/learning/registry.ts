import { z } from 'zod';
import type { Classifier } from './classifier.ts';
import { fittedKnnSchema, knn, knnSchema } from './knn.ts';
import { fittedSvmSchema, svm, svmSchema } from './svm.ts';

export const classifierSchema = z.discriminatedUnion('id', [knnSchema, svmSchema]);
export const fittedClassifierSchema = z.discriminatedUnion('id', [fittedKnnSchema, fittedSvmSchema]);

export type ClassifierSettings = z.infer<typeof classifierSchema>;
export type FittedClassifier = z.infer<typeof fittedClassifierSchema>;

export const CLASSIFIERS: Record<
  ClassifierSettings['id'],
  Classifier<ClassifierSettings, FittedClassifier>
> = {
  knn,
  svm,
};
