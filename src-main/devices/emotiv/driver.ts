import { messageOf } from '../../../src-shared/errors.ts';
import type { Driver } from '../driver.ts';
import { authorize, credentialsOf, type Waits, withCortex } from './access.ts';
import { connectHeadset, findHeadsets } from './headsets.ts';
import { NO_CREDENTIALS } from './messages.ts';
import { openSession } from './session.ts';

const WAITS: Waits = {
  replyMs: 4000,
  cloudMs: 10_000,
  approvalMs: 4000,
  searchMs: 4000,
  linkMs: 6000,
  statusMs: 3000,
};

export function createEmotiv(changes: Partial<Waits> = {}): Driver {
  const waits = { ...WAITS, ...changes };
  return {
    id: 'emotiv',
    name: 'Emotiv',
    description: 'EPOC, EPOC+, EPOC X and Insight, through EMOTIV Launcher.',
    dataKind: 'measured',

    scan: (context) =>
      withCortex(context, waits, async (cortex) => {
        const headsets = await findHeadsets(cortex);
        await cortex.socket.close();
        return headsets.map(({ id, name, connectedBy }) => ({
          id: `emotiv:${id}`,
          name,
          detail: connectedBy ? `${id}, by ${connectedBy}` : id,
        }));
      }),

    async check(context) {
      const subject = 'Emotiv';
      try {
        if (!(await credentialsOf(context))) return [{ subject, status: 'absent', text: NO_CREDENTIALS }];
        await withCortex(context, waits, async (cortex) => {
          await authorize(cortex);
          await cortex.socket.close();
        });
        const text =
          'EMOTIV Launcher accepts the client id and secret. Connect a headset to see whether the licence allows raw EEG.';
        return [{ subject, status: 'ok', text }];
      } catch (error) {
        return [{ subject, status: 'fault', text: messageOf(error) }];
      }
    },

    connect: (address, context) =>
      withCortex(context, waits, async (cortex) =>
        openSession(cortex, await connectHeadset(cortex, address)),
      ),
  };
}

export const emotiv = createEmotiv();
