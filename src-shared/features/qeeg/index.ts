// Baghdadi's Table VII, with the definitions of NEURAL (O'Toole and Boylan 2017).
import type { Feature } from '../feature.ts';
import { qeegAmplitude } from './amplitude.ts';
import { qeegConnectivity } from './connectivity.ts';
import { qeegRange } from './range.ts';
import { qeegSpectral } from './spectral.ts';

export const QEEG_FEATURES = [
  qeegSpectral,
  qeegAmplitude,
  qeegRange,
  qeegConnectivity,
] as const satisfies readonly Feature[];
