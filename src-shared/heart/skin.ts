// Skin conductance, scored from trough to peak (Boucsein et al. 2012).
import { filterZeroPhase, lowPass } from '../signal/biquad.ts';
import { secAt, type StreamRun, type StreamSignal } from '../signal/stream.ts';

/** An unbroken stretch in µS, smoothed. */
export interface Skin {
  run: StreamRun;
  responses: { sec: number; sizeUs: number }[];
}

const US_PER_UNIT = new Map(
  Object.entries({ '': 1, us: 1, µs: 1, μs: 1, microsiemens: 1, umho: 1, ns: 1e-3, ms: 1e3, s: 1e6 }),
);
const LOW_PASS_HZ = 1;
const LEAST_RESPONSE_US = 0.05;
/** Less is an electrode that has come off. */
const LEAST_LEVEL_US = 0.05;
const MOST_LEVEL_US = 100;
/** A slower rise is the level drifting. */
const LEAST_SLOPE_US_PER_SEC = 0.01;

function responsesIn(run: StreamRun): Skin['responses'] {
  const [values] = run.block;
  const responses: Skin['responses'] = [];
  for (let i = 1, trough = 0; i < values.length; i++) {
    if ((values[i] - values[i - 1]) * run.sampleRateHz > LEAST_SLOPE_US_PER_SEC) continue;
    const sizeUs = values[i - 1] - values[trough];
    if (sizeUs >= LEAST_RESPONSE_US) responses.push({ sec: secAt(run, trough), sizeUs });
    trough = i;
  }
  return responses;
}

/** Of the first stream whose unit is a conductance. */
export function skinOf(signals: readonly StreamSignal[]): Skin[] {
  const factorOf = ({ header }: StreamSignal): number | undefined =>
    header.kind === 'eda' ? US_PER_UNIT.get(header.unit.toLowerCase()) : undefined;
  const signal = signals.find(factorOf);
  return (signal?.runs ?? []).map((stored) => {
    const valuesUs = stored.block[0]
      .map((value) => value * factorOf(signal!)!)
      .map((us) => (us >= LEAST_LEVEL_US && us <= MOST_LEVEL_US ? us : NaN));
    const run = {
      ...stored,
      block: [filterZeroPhase(valuesUs, [lowPass(LOW_PASS_HZ, stored.sampleRateHz)])],
    };
    return { run, responses: responsesIn(run) };
  });
}
