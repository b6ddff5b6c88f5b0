import { alphaPeak } from './alpha-peak.ts';
import { asymmetry } from './asymmetry.ts';
import { deltaBeta, pli } from './coupling.ts';
import { covariance } from './covariance.ts';
import { emd, hilbertSpectrum } from './hilbert-huang.ts';
import { pdc } from './pdc.ts';
import { bandPower, fftPower } from './power.ts';
import { hjorth, time } from './time.ts';
import { waveletPower, waveletRms } from './wavelet.ts';

/** What the papers define themselves, as opposed to taking it from a toolbox. */
export const PAPER_FEATURES = [
  hjorth,
  time,
  bandPower,
  fftPower,
  asymmetry,
  waveletRms,
  waveletPower,
  emd,
  hilbertSpectrum,
  pli,
  deltaBeta,
  pdc,
  covariance,
  alphaPeak,
] as const;
