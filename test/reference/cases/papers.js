import { PAPER_FEATURES } from '../../../src-shared/features/papers/index.ts';
import { fitAutoregression } from '../../../src-shared/signal/autoregression.ts';
import { featureValues } from '../compare.js';

function caseOf(id, settings, inputs = ['second', 'phase', 'odd']) {
  const feature = PAPER_FEATURES.find(({ schema }) => schema.shape.id.value === id);
  return { inputs, compute: (signal) => featureValues(feature, settings, signal) };
}

export const CASES = {
  'band-power': caseOf('band-power', {}),
  'band-power, mean': caseOf('band-power', { bands: 'muhammad', measure: 'mean' }),
  'band-power, log of relative': caseOf('band-power', { measure: 'relative', windowSec: 2, log: true }),
  'fft-power': caseOf('fft-power', { only: ['theta', 'alpha', 'beta'] }),
  asymmetry: caseOf('asymmetry', { bands: 'muhammad', forms: ['log-ratio', 'ratio', 'normalised'] }),
  'asymmetry, wavelet alpha': caseOf('asymmetry', { power: 'wavelet', only: ['alpha'] }),
  'wavelet-rms': caseOf('wavelet-rms', {}),
  'wavelet-rms, cumulative': caseOf('wavelet-rms', { cumulative: true }),
  'wavelet-power': caseOf('wavelet-power', { log: true }),
  'wavelet-power, db4 sum': caseOf('wavelet-power', {
    wavelet: 'db4',
    measure: 'sum',
    only: ['theta', 'alpha', 'beta'],
  }),
  pli: caseOf('pli', {}),
  'delta-beta': caseOf('delta-beta', {}),
  autoregression: {
    inputs: ['phase', 'odd'],
    compute: ({ samples }) => fitAutoregression(samples, 5).flat(2),
  },
};
