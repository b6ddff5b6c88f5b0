import { emd, hilbertSpectrum } from '../../../src-shared/features/papers/hilbert-huang.ts';
import { intrinsicModes } from '../../../src-shared/signal/emd.ts';
import { featureValues } from '../compare.js';

const inputs = ['second', 'phase', 'odd'];

/** PyEMD is slow, so long epochs give three channels. */
function few(signal) {
  const count = signal.samples[0].length > 128 ? 3 : Infinity;
  return { ...signal, channels: signal.channels.slice(0, count), samples: signal.samples.slice(0, count) };
}

export const CASES = {
  modes: {
    inputs,
    compute: (signal) => few(signal).samples.flatMap((x) => intrinsicModes(x).flatMap((mode) => [...mode])),
  },
  emd: { inputs, compute: (signal) => featureValues(emd, { imfs: 7 }, few(signal)) },
  'hilbert-spectrum': { inputs, compute: (signal) => featureValues(hilbertSpectrum, {}, few(signal)) },
};
