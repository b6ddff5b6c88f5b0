// Weights-adjusted SOBI, iterated (Tichavský, Doron, Yeredor and Nielsen 2006; Tichavský and Yeredor 2009). SOBI trusts
// every lag alike. Here each pair of components weights its lags by the inverse covariance of their sampling errors,
// which follows from autoregressive models of the two, and the unmixing need not be a rotation.
import built from '../../../native/built/separation.js';
import { Kernel } from '../../kernel.ts';
import { congruent, inverse, product, scaleRows, square, transposedTimes } from '../../matrix.ts';
import { range } from '../../numbers.ts';
import { sobi } from './sobi.ts';
import type { Separation } from './whiten.ts';

const REWEIGHTINGS = 3;
const STEPS_PER_WEIGHTING = 5;

const kernel = new Kernel(built);

export function iwasobi(channels: readonly Float64Array[], order: number): Separation | null {
  const start = sobi(channels, order);
  if (!start) return null;
  let { unmixing, patterns, covariances } = start;
  const [size, lagCount] = [unmixing.rows, order + 1];
  const covariancesAt = kernel.clear().reserve(covariances.byteLength);
  const factors = kernel.reserve(8 * ((size * (size - 1)) / 2) * lagCount * lagCount);
  const [remainingAt, room] = [
    kernel.reserve(8 * size * size),
    kernel.reserve(kernel.run.roomBytes(size, lagCount)),
  ];
  for (let step = 0; step < REWEIGHTINGS * STEPS_PER_WEIGHTING; step++) {
    kernel.view(Float64Array, covariancesAt, covariances.length).set(covariances);
    if (step % STEPS_PER_WEIGHTING === 0) kernel.run.weighLags(covariancesAt, lagCount, size, factors, room);
    kernel.run.remainingMixing(covariancesAt, lagCount, size, factors, remainingAt, room);
    const remaining = square(kernel.view(Float64Array, remainingAt, size * size));
    const unscaled = inverse(remaining);
    const atLagZero = congruent(unscaled, covariances.subarray(0, size * size));
    const deviations = range(size).map((k) => Math.sqrt(atLagZero[k * size + k]));
    const correction = scaleRows(
      unscaled,
      deviations.map((deviation) => 1 / deviation),
    );
    unmixing = product(correction, unmixing);
    patterns = scaleRows(transposedTimes(remaining, patterns), deviations);
    covariances = congruent(correction, covariances);
  }
  return { unmixing, patterns };
}
