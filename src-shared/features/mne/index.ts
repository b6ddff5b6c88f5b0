// The measures of MNE-Features 0.3.2 (Schiratti et al. 2018) that Marko 2023 uses, with that library's defaults.
import { kurtosis, mean, peakToPeakAmplitude, quantile, rms, sd, skewness } from './amplitude.ts';
import { bandEnergy } from './band-energy.ts';
import { spectralCorrelation, timeCorrelation } from './correlation.ts';
import { maxCrossCorrelation } from './cross-correlation.ts';
import { approximateEntropy, sampleEntropy } from './entropy.ts';
import { higuchi, katz } from './fractal.ts';
import { hurst } from './hurst.ts';
import { nonlinearInterdependence } from './interdependence.ts';
import { phaseLocking } from './phase-locking.ts';
import { mneBandPower, mneHjorthSpectrum, spectralEdge, spectralSlope } from './spectral.ts';
import { svdEntropy, svdFisherInformation } from './svd.ts';
import { decorrelationTime, lineLength, mneHjorth, zeroCrossings } from './waveform.ts';
import { teagerKaiserEnergy, waveletEnergy } from './wavelets.ts';

export const MNE_FEATURES = [
  mean,
  sd,
  quantile,
  kurtosis,
  skewness,
  zeroCrossings,
  lineLength,
  rms,
  peakToPeakAmplitude,
  mneHjorth,
  mneHjorthSpectrum,
  approximateEntropy,
  sampleEntropy,
  hurst,
  higuchi,
  katz,
  svdEntropy,
  svdFisherInformation,
  teagerKaiserEnergy,
  mneBandPower,
  bandEnergy,
  decorrelationTime,
  spectralEdge,
  spectralSlope,
  waveletEnergy,
  maxCrossCorrelation,
  nonlinearInterdependence,
  phaseLocking,
  timeCorrelation,
  spectralCorrelation,
] as const;
