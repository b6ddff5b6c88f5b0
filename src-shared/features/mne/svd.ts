// The singular spectrum of the delay embedding (Roberts, Penny and Rezek 1999).
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { say } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { DIMENSIONS, STATE_SPAN, stateTriangle } from './embedding.ts';
import { perLiveChannel, valueIn, withoutSettings } from './measure.ts';

/** Of the triangle that Gram-Schmidt leaves. The covariance matrix would lose the small values under an offset. */
function singularValues(samples: Float64Array): number[] {
  const triangle = Matrix.from1DArray(DIMENSIONS, DIMENSIONS, stateTriangle(samples));
  const valuesOnly = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
  return new SingularValueDecomposition(triangle, valuesOnly).diagonal;
}

/** Largest first; they sum to 1. */
function singularShares(epoch: Epoch, channel: number): number[] {
  return epoch.shared(`singular shares ${channel}`, () => {
    const values = singularValues(epoch.channels[channel]);
    const total = sum(values);
    return values.map((value) => value / total);
  });
}

export const svdEntropy = defineFeature({
  schema: withoutSettings('svd-entropy'),
  summary: say`How evenly the delay embedding fills its ten dimensions.`,
  prepare({ id }, layout) {
    needSamples(id, layout, STATE_SPAN + DIMENSIONS);
    return perLiveChannel(id, layout, valueIn('bit'), (_, epoch, channel) => [
      sum(singularShares(epoch, channel).map((share) => share && -share * Math.log2(share))),
    ]);
  },
});

export const svdFisherInformation = defineFeature({
  schema: withoutSettings('svd-fisher-information'),
  summary: say`How steeply the singular values of the delay embedding fall.`,
  prepare({ id }, layout) {
    needSamples(id, layout, STATE_SPAN + DIMENSIONS);
    return perLiveChannel(id, layout, valueIn('1'), (_, epoch, channel) => {
      const shares = singularShares(epoch, channel);
      return [sum(shares.slice(0, -1).map((share, i) => share && (shares[i + 1] - share) ** 2 / share))];
    });
  },
});
