import { expect, it } from 'vitest';
import { waveletDecomposition } from '../../../src-shared/signal/wavelet.ts';
import { largestError, reference } from '../../support/reference.js';

const { samplesUv, waveletDetails: cases } = reference('signal');

it.each(cases)('equals PyWavelets on $sampleCount samples', ({ sampleCount, details }) => {
  const found = waveletDecomposition(samplesUv.slice(0, sampleCount), 'db5', details.length).details;
  details.forEach((detail, level) => expect(largestError(found[level], detail)).toBeLessThan(1e-7));
});
