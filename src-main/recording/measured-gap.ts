import type { Words } from '../../src-shared/messages/message.ts';
import type { Gap } from '../../src-shared/study/session/session.ts';

export type Loss = Pick<Gap, 'sampleCount' | 'reason'>;

/** A loss that only the host's clock could measure. */
export function measuredLoss(sampleCount: number, reason: Words): Loss {
  return { sampleCount: Math.max(0, Math.round(sampleCount)), reason };
}
