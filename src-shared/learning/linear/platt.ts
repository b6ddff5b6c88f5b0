import { range, sum } from '../../numbers.ts';
import { type Random, shuffled } from '../../random.ts';
import { meanOf } from '../../signal/statistics.ts';
import { sigmoid, softplus } from './algebra.ts';
import { minimise, type Objective } from './lbfgs.ts';
import { pseudoInverse } from './pseudo-inverse.ts';

const FOLD_COUNT = 5;

/** A fold per row. Whole groups are dealt out in the order of their class shares, which stratifies. */
export function calibrationFolds(groups: number[], signs: number[], random: Random): number[] {
  const signsOf = new Map(groups.map((group) => [group, [] as number[]]));
  groups.forEach((group, i) => signsOf.get(group)!.push(signs[i]));
  const shares = [...signsOf].map(([group, own]) => ({ group, share: meanOf(own) }));
  const dealt = shuffled(shares, random).sort((a, b) => a.share - b.share);
  const foldOf = new Map(dealt.map(({ group }, i) => [group, i % FOLD_COUNT]));
  return groups.map((group) => foldOf.get(group)!);
}

/** Cross-entropy of a slope and an offset against Platt's (1999) softened targets. Weights are signed by class. */
export function plattLoss(margins: number[], signedWeights: number[]): Objective {
  const upperCount = signedWeights.filter((weight) => weight > 0).length;
  const [high, low] = [(upperCount + 1) / (upperCount + 2), 1 / (margins.length - upperCount + 2)];
  const total = sum(signedWeights.map(Math.abs));
  return (point, gradient) => {
    let loss = 0;
    gradient.fill(0);
    for (let i = 0; i < margins.length; i++) {
      const logit = point[0] * margins[i] + point[1];
      const target = signedWeights[i] > 0 ? high : low;
      const share = Math.abs(signedWeights[i]) / total;
      const error = share * (sigmoid(logit) - target);
      loss += share * (softplus(logit) - target * logit);
      gradient[0] += error * margins[i];
      gradient[1] += error;
    }
    return loss;
  };
}

export function fitSigmoid(margins: number[], signedWeights: number[]): { slope: number; offset: number } {
  const [slope, offset] = minimise(plattLoss(margins, signedWeights), 2, 1e-7);
  return { slope, offset };
}

/** Class probabilities from `beats[i][j]` = P(i | i or j): Wu, Lin and Weng (2004), second method. */
export function coupled(beats: number[][]): number[] {
  const classes = range(beats.length);
  // Adding 1 throughout makes their matrix definite, and changes nothing where the probabilities sum to 1.
  const matrix = classes.map((i) =>
    Float64Array.from(classes, (j) =>
      i === j ? 1 + sum(classes.map((k) => (k === i ? 0 : beats[k][i] ** 2))) : 1 - beats[i][j] * beats[j][i],
    ),
  );
  const solution = pseudoInverse(matrix, 0)(new Float64Array(beats.length).fill(1));
  const shares = Array.from(solution, (value) => Math.max(0, value));
  const total = sum(shares);
  return shares.map((share) => share / total);
}
