import { analyticSignal, fftOfReal } from '../../../src-shared/signal/fft.ts';
import { momentsOf, quantileOf, varianceOf } from '../../../src-shared/signal/statistics.ts';
import { welchSpectrum } from '../../../src-shared/signal/welch.ts';

const inputs = ['second', 'phase', 'odd'];
const parts = ({ real, imaginary }) => [...real, ...imaginary];

export const CASES = {
  fft: { inputs, compute: ({ samples }) => parts(fftOfReal(samples[0])) },
  hilbert: { inputs, compute: ({ samples }) => parts(analyticSignal(samples[0])) },
  welch: {
    inputs,
    compute: ({ samples, sampleRateHz }) =>
      welchSpectrum(samples[0], sampleRateHz, {
        window: 'hamming',
        windowSamples: 101,
        overlapSamples: 50,
        fftSamples: 101,
      }).density,
  },
  moments: {
    inputs,
    compute: ({ samples: [x] }) => [
      varianceOf(x, 1),
      momentsOf(x).skewness,
      momentsOf(x).kurtosis,
      quantileOf(x, 0.3),
    ],
  },
};
