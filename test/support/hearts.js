import { SyntheticHeart } from '../../src-main/devices/simulator/synthetic-heart.ts';
import { evenClock } from '../../src-shared/signal/stream.ts';
import { knownUv } from '../emulators/known-signal.js';
import { edfBytes } from './edf-writer.js';

export const signalOf = (kind, values, sampleRateHz, unit = '') => ({
  header: { kind, channels: [kind], unit, sampleRateHz, source: 'Test' },
  runs: [{ block: [Float32Array.from(values)], ...evenClock(sampleRateHz) }],
});

/** Microvolts at 128 Hz. */
export const simulatedEcg = (seconds, seed = 1) => new SyntheticHeart(seed).until(seconds)[0][0];

/** An EDF file with the signals that `labels` name: Cz at 100 Hz, ECG at 128 and GSR at 4. */
export function mixedEdf(labels, seconds = 40, seed = 1) {
  const ecg = simulatedEcg(seconds, seed);
  const signal = (label, unit, rateHz, valueAt) => ({
    label,
    unit,
    records: Array.from({ length: seconds }, (_, sec) =>
      Array.from({ length: rateHz }, (__, at) => Math.round(valueAt(sec * rateHz + at))),
    ),
  });
  const all = [
    signal('Cz', 'uV', 100, (at) => knownUv(seed, at, 100)),
    signal('ECG', 'uV', 128, (at) => ecg[at]),
    signal('GSR', 'nS', 4, (at) => 5000 + 10 * at),
  ];
  return edfBytes({ signals: all.filter(({ label }) => labels.includes(label)) });
}
