import { butterworth, filterMirrored } from '../../signal/butterworth.ts';
import type { Band } from '../../signal/spectrum.ts';
import { centred } from '../../signal/statistics.ts';
import type { Epoch } from '../epoch.ts';

const ORDER = 5;
/** Periods of the lowest cut-off. */
const PAD_CYCLES = 3;

/** One band of a channel, without phase shift. All zeros if the channel is flat. */
export function bandSignal(epoch: Epoch, channel: number, { lowHz, highHz }: Band): Float64Array {
  return epoch.shared(`qeeg band ${channel} ${lowHz} ${highHz}`, () => {
    const { sampleRateHz } = epoch;
    const samplesUv = epoch.channels[channel];
    if (epoch.isFlat(channel)) return new Float64Array(samplesUv.length);
    const sections = [
      ...(highHz < sampleRateHz / 2 ? butterworth('low', ORDER, highHz, sampleRateHz) : []),
      ...(lowHz > 0 ? butterworth('high', ORDER, lowHz, sampleRateHz) : []),
    ];
    const padSamples = Math.ceil((PAD_CYCLES * sampleRateHz) / (lowHz || highHz));
    return filterMirrored(centred(samplesUv), sections, Math.min(padSamples, samplesUv.length - 1));
  });
}
