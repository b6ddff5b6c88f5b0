import { UserError } from '../../errors.ts';
import { countOf, say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import { dot } from '../../signal/statistics.ts';
import { classWeights, defineClassifier, plainCopy } from '../classifier.ts';
import { weightedSum } from './algebra.ts';
import { KernelMatrix, similaritiesTo } from './kernel.ts';
import { columnNorms, presentClasses } from './linear-model.ts';
import { linearStart } from './linear-start.ts';
import { ML_SVM_MAX_ROWS, solveWithMlSvm } from './ml-svm-solver.ts';
import { calibrationFolds, fitSigmoid } from './platt.ts';
import { largestNu, solveCostSvc, solveNuSvc, type Solution } from './smo.ts';
import { fittedSvmSchema, pairsOf, svmSchema, svmScorer, type SvmSettings } from './svm-model.ts';

type Settings = SvmSettings & { gamma: number };

/** The rows of two classes. A row's weight is negative in the lower class. */
interface Pair {
  rows: Float64Array[];
  signedWeights: number[];
}

function subset({ rows, signedWeights }: Pair, members: number[]): Pair {
  return { rows: members.map((i) => rows[i]), signedWeights: members.map((i) => signedWeights[i]) };
}

function refuseImpossible(
  { solver, nu, classWeight, probability }: Settings,
  pairs: Pair[],
  groups: number[],
): void {
  if (solver === 'ml-svm') {
    if (nu !== null) throw new UserError(say`ml-svm has no ν-SVC. Use the solver "smo", or leave out nu.`);
    if (classWeight !== 'none')
      throw new UserError(say`ml-svm has no class weights. Use the solver "smo", or leave out classWeight.`);
    const largest = Math.max(0, ...pairs.map(({ rows }) => rows.length));
    if (largest > ML_SVM_MAX_ROWS) {
      throw new UserError(
        say`ml-svm can separate at most ${countOf(ML_SVM_MAX_ROWS, 'epoch')} at a time, and this needs ${countOf(largest, 'epoch')}. Use the solver "smo".`,
      );
    }
  }
  const feasible = Math.min(1, ...pairs.map(({ signedWeights }) => largestNu(signedWeights))) + 1e-9;
  if (nu !== null && nu > feasible) {
    throw new UserError(
      say`ν = ${nu} is infeasible for classes this unequal in size. Lower nu to ${Math.floor(feasible * 1e4) / 1e4} or less, or use balanced class weights.`,
    );
  }
  if (probability && pairs.length > 0 && new Set(groups).size < 2) {
    throw new UserError(
      say`SVM probabilities need at least two participants or trials to train on. Add more, or turn probability off.`,
    );
  }
}

function solve({ rows, signedWeights }: Pair, settings: Settings, random: Random): Solution {
  const { solver, cost, nu } = settings;
  const gamma = settings.kernel === 'linear' ? null : settings.gamma;
  if (solver === 'ml-svm') return solveWithMlSvm(rows, signedWeights, cost, gamma, random);
  const kernel = new KernelMatrix(rows, gamma);
  // An inner fold may be less balanced than the whole, for which ν was checked.
  if (nu !== null) return solveNuSvc(kernel, signedWeights, Math.min(nu, largestNu(signedWeights)));
  const limits = signedWeights.map((weight) => weight * cost);
  // With few rows SMO alone is quicker.
  const manyRows = gamma === null && rows.length > 2 * rows[0].length;
  return solveCostSvc(kernel, limits, manyRows ? linearStart(rows, limits, random) : undefined);
}

function marginFunction(pair: Pair, settings: Settings, random: Random): (row: Float64Array) => number {
  const { coefficients, bias } = solve(pair, settings, random);
  if (settings.kernel === 'linear') {
    const weights = weightedSum(pair.rows, coefficients);
    return (row) => dot(weights, row) + bias;
  }
  const vectors = pair.rows.filter((_, i) => coefficients[i] !== 0);
  const weights = coefficients.filter((value) => value !== 0);
  return (row) => dot(weights, similaritiesTo(vectors, settings.gamma, row)) + bias;
}

function calibrate(
  pair: Pair,
  groups: number[],
  settings: Settings,
  random: Random,
): { slope: number; offset: number } {
  const signs = pair.signedWeights.map(Math.sign);
  const folds = calibrationFolds(groups, signs, random);
  const all = range(folds.length);
  const margins = all.map(() => 0);
  for (const fold of new Set(folds)) {
    const kept = all.filter((i) => folds[i] !== fold);
    // A class that lies within one fold is never tested, so all that is known is the classes' shares.
    if (new Set(kept.map((i) => signs[i])).size < 2) return fitSigmoid(margins.fill(0), pair.signedWeights);
    const marginOf = marginFunction(subset(pair, kept), settings, random);
    for (const i of all) if (folds[i] === fold) margins[i] = marginOf(pair.rows[i]);
  }
  return fitSigmoid(margins, pair.signedWeights);
}

/** One machine per pair of classes, as in LIBSVM. */
export const svm = defineClassifier({
  title: say`Support vector machine`,
  schema: svmSchema,
  fittedSchema: fittedSvmSchema,
  givesProbabilities: ({ probability }) => probability,
  fit(training, given, random) {
    const { rows, labels, groups, classCount } = training;
    const columnCount = rows[0].length;
    const settings = { ...given, gamma: given.gamma ?? 1 / columnCount };
    const classes = presentClasses(training);
    const weightOf = classWeights(training, settings.classWeight);
    const pairs = pairsOf(classes.length).map(([lower, upper]) => {
      const members = range(rows.length).filter(
        (i) => labels[i] === classes[lower] || labels[i] === classes[upper],
      );
      return {
        members,
        rows: members.map((i) => rows[i]),
        signedWeights: members.map((i) => (labels[i] === classes[upper] ? 1 : -1) * weightOf[labels[i]]),
      };
    });
    refuseImpossible(settings, pairs, groups);

    // The machines share their support vectors.
    const positions = new Map<number, number>();
    const machines = pairs.map((pair) => {
      const { coefficients, bias } = solve(pair, settings, random);
      const scaling = settings.probability
        ? calibrate(
            pair,
            pair.members.map((i) => groups[i]),
            settings,
            random,
          )
        : { slope: 1, offset: 0 };
      if (settings.kernel === 'linear')
        return { support: [], weights: Array.from(weightedSum(pair.rows, coefficients)), bias, ...scaling };
      const used = pair.members.filter((_, i) => coefficients[i] !== 0);
      for (const row of used) if (!positions.has(row)) positions.set(row, positions.size);
      const weights = Array.from(coefficients).filter((value) => value !== 0);
      return { support: used.map((row) => positions.get(row)!), weights, bias, ...scaling };
    });
    const supportVectors = [...positions.keys()].map((row) => plainCopy(rows[row]));
    return { ...settings, classCount, classes, columnCount, supportVectors, machines };
  },
  scorer: svmScorer,
  importances({ kernel, machines, columnCount }) {
    if (kernel !== 'linear') return null;
    return machines.length > 0
      ? columnNorms(machines.map(({ weights }) => weights))
      : new Array<number>(columnCount).fill(0);
  },
});
