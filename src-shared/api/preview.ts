import { say, type Words } from '../messages/message.ts';
import { hasEnded } from '../study/run/run-state.ts';
import type { RecorderStatus, VisitStatus } from './types.ts';

/** No stored session comes near it, so nothing that is meant for a preview can reach one. */
export const PREVIEW_SESSION_ID = 2 ** 31 - 1;

export function isPreview({ sessionId }: VisitStatus): boolean {
  return sessionId === PREVIEW_SESSION_ID;
}

/** Why there can be no preview now. */
export function previewObstacle({ visit, headset }: RecorderStatus): Words | null {
  if (visit && !hasEnded(visit.state))
    return isPreview(visit)
      ? say`A preview is already running. End it first.`
      : say`A session is being recorded. Finish or stop it before you preview a protocol.`;
  if (headset?.dataKind === 'measured')
    return say`A headset is connected, and a preview needs the simulator. Disconnect the headset in Record first.`;
  return null;
}
