import type { Gap } from '../../src-shared/study/session.ts';
import { clockTime } from '../../src-shared/text.ts';

export type Loss = Pick<Gap, 'sampleCount' | 'reason'>;

/** A night's break would bury a visit of minutes on its own time axis. */
const MAX_GAP_SEC = 3600;

/** A loss that only the host's clock could measure. One of over an hour takes no time, and states its length. */
export function measuredLoss(sampleCount: number, sampleRateHz: number, reason: string): Loss {
  const durationSec = sampleCount / sampleRateHz;
  if (durationSec > MAX_GAP_SEC) return { sampleCount: 0, reason: `${reason} (${clockTime(durationSec)})` };
  return { sampleCount: Math.max(0, Math.round(sampleCount)), reason };
}
