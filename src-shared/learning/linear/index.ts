import { lda } from './lda.ts';
import { logistic } from './logistic.ts';
import { svm } from './svm.ts';

export const LINEAR_CLASSIFIERS = [svm, logistic, lda];
