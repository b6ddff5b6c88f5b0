import { filterFir, mneFirTaps } from '../../signal/fir.ts';
import { centred } from '../../signal/statistics.ts';
import type { Signal } from '../step.ts';

export interface Band {
  samples: Float64Array[];
  widthHz: number;
}

const [ALPHA_FROM_HZ, ALPHA_TO_HZ] = [6, 14];
/** Little EEG lies above this, whatever the sample rate. */
const TOP_HZ = 45;

/** Three bands that add up to the signal less its mean. Alpha is apart, as its own bursts would pass for artefacts. */
export function splitAroundAlpha({ samples, sampleRateHz }: Signal): Record<'slow' | 'alpha' | 'fast', Band> {
  const rest = samples.map(centred);
  const [slow, alpha] = [ALPHA_FROM_HZ, ALPHA_TO_HZ].map((toHz) => {
    const taps = mneFirTaps(null, toHz, sampleRateHz);
    return rest.map((channel) => {
      const low = filterFir(channel, taps);
      for (let i = 0; i < low.length; i++) channel[i] -= low[i];
      return low;
    });
  });
  return {
    slow: { samples: slow, widthHz: ALPHA_FROM_HZ },
    alpha: { samples: alpha, widthHz: ALPHA_TO_HZ - ALPHA_FROM_HZ },
    fast: { samples: rest, widthHz: Math.min(TOP_HZ, sampleRateHz / 2) - ALPHA_TO_HZ },
  };
}
