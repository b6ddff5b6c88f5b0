import type { FoundDevice } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { Driver } from '../driver.ts';
import { authorize, credentialsOf, withCortex, type Waits } from './access.ts';
import { connectHeadset, findHeadsets, isOnCable, type CortexHeadset } from './headsets.ts';
import { NO_CREDENTIALS, ON_CABLE } from './messages.ts';
import { openSession } from './session.ts';

const WAITS: Waits = {
  replyMs: 4000,
  cloudMs: 10_000,
  approvalMs: 4000,
  // Cortex searches for about 20 s, and says when it has ended.
  searchMs: 25_000,
  linkMs: 6000,
  statusMs: 3000,
};

function listingOf(headset: CortexHeadset): FoundDevice {
  const { id, name, connectedBy, isVirtual } = headset;
  return {
    id: `emotiv:${id}`,
    name,
    detail: isOnCable(headset) ? ON_CABLE : connectedBy ? say`${id}, by ${connectedBy}` : id,
    ...(isVirtual && { dataKind: 'simulated' }),
  };
}

export function createEmotiv(changes: Partial<Waits> = {}): Driver {
  const waits = { ...WAITS, ...changes };
  return {
    id: 'emotiv',
    name: 'Emotiv',
    description: say`EPOC, EPOC+, EPOC X and Insight, through EMOTIV Launcher.`,
    dataKind: 'measured',

    scan: (context) =>
      withCortex(context, waits, async (cortex) => {
        const headsets = await findHeadsets(cortex, (soFar) => {
          context.onFound?.(soFar.map(listingOf));
          return false;
        });
        await cortex.socket.close();
        return headsets.map(listingOf);
      }),

    async check(context) {
      const subject = 'Emotiv';
      try {
        if (!(await credentialsOf(context))) return [{ subject, status: 'absent', text: NO_CREDENTIALS }];
        await withCortex(context, waits, async (cortex) => {
          await authorize(cortex);
          await cortex.socket.close();
        });
        const text = say`EMOTIV Launcher accepts the client id and secret. Connect a headset to see whether the licence allows raw EEG.`;
        return [{ subject, status: 'ok', text }];
      } catch (error) {
        return [{ subject, status: 'fault', text: messageOf(error) }];
      }
    },

    connect: (address, context) =>
      withCortex(context, waits, async (cortex) =>
        openSession(cortex, await connectHeadset(cortex, address), context.capture),
      ),
  };
}

export const emotiv = createEmotiv();
