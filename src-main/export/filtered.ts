import { EXPORT_BAND_HZ } from '../../src-shared/api/exporting.ts';
import { filterZeroPhase, highPass, lowPass, notch } from '../../src-shared/signal/biquad.ts';
import { continuousParts, emptyBlock, endOf } from '../../src-shared/signal/signal.ts';
import type { ExportedSession } from '../formats/writer.ts';

/** Read beside each span. The high-pass forgets at 4.4 per second, so spans join to within rounding. */
const RUN_IN_SEC = 6;

/** Band-passed and notched without a shift in time. Each unbroken part is filtered on its own. */
export function filtered({ session, read }: ExportedSession, mainsHz: number): ExportedSession {
  const { sampleRateHz, channels, gaps } = session;
  const [lowHz, highHz] = EXPORT_BAND_HZ;
  const sections = [
    highPass(lowHz, sampleRateHz),
    lowPass(highHz, sampleRateHz),
    notch(mainsHz, sampleRateHz),
  ];
  const runIn = Math.ceil(RUN_IN_SEC * sampleRateHz);
  return {
    session,
    read(span) {
      const block = emptyBlock(channels.length, span.sampleCount);
      const startSample = Math.max(0, span.startSample - runIn);
      const wider = {
        startSample,
        sampleCount: Math.min(session.sampleCount, endOf(span) + runIn) - startSample,
      };
      for (const part of continuousParts(wider, gaps)) {
        const from = Math.max(part.startSample, span.startSample);
        const to = Math.min(endOf(part), endOf(span));
        if (from >= to) continue;
        read(part).forEach((values, channel) => {
          const kept = filterZeroPhase(values, sections).subarray(
            from - part.startSample,
            to - part.startSample,
          );
          block[channel].set(kept, from - span.startSample);
        });
      }
      return block;
    },
  };
}
