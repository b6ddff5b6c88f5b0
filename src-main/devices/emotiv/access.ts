// Reaching Cortex and being let in.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { DeviceContext } from '../driver.ts';
import { fieldsOf } from './json.ts';
import { APPROVE, explain, NO_CREDENTIALS, RESTART_LAUNCHER, WARNING } from './messages.ts';
import { cortexPort, CortexSocket } from './socket.ts';
import { trustFor } from './trust.ts';

export interface Waits {
  replyMs: number;
  /** For the requests that Cortex passes on to Emotiv's servers. */
  cloudMs: number;
  approvalMs: number;
  searchMs: number;
  /** For Cortex to connect a headset that it has found. */
  linkMs: number;
  /** For the first status of a headset. They come twice a second. */
  statusMs: number;
}

export interface Credentials {
  clientId: string;
  clientSecret: string;
}

export interface Cortex {
  socket: CortexSocket;
  credentials: Credentials;
  waits: Waits;
}

export async function credentialsOf(context: DeviceContext): Promise<Credentials | null> {
  const clientId = context.settings.cortexClientId;
  const clientSecret = clientId && (await context.readCortexSecret());
  return clientSecret ? { clientId, clientSecret } : null;
}

async function requestAccess({ socket, credentials, waits }: Cortex): Promise<void> {
  const decision = socket.next(({ warning }) => {
    const { code } = fieldsOf(warning);
    return code === WARNING.approved || code === WARNING.declined;
  }, waits.approvalMs);
  const result = fieldsOf(await socket.call('requestAccess', { ...credentials }, waits.cloudMs));
  if (result.accessGranted === true) return;
  const { code, message } = fieldsOf((await decision)?.warning);
  socket.throwIfEnded();
  if (code === WARNING.approved) return;
  const cause = code === WARNING.declined ? say`Access was declined` : say`Access has not been approved yet`;
  throw new UserError(
    explain(say`${cause} in EMOTIV Launcher`, socket.quote(message ?? result.message), APPROVE),
  );
}

/** Runs `work` on an approved connection. The socket is closed if it fails, and is otherwise left to it. */
export async function withCortex<T>(
  context: DeviceContext,
  waits: Waits,
  work: (cortex: Cortex) => Promise<T>,
): Promise<T> {
  const credentials = await credentialsOf(context);
  if (!credentials) throw new UserError(NO_CREDENTIALS);
  const trust = await trustFor(context.settings.cortexRootFile);
  const cancelled = new UserError(say`Connecting to EMOTIV Launcher was cancelled.`);
  if (context.signal.aborted) throw cancelled;
  const socket = new CortexSocket(cortexPort(), trust, waits.replyMs);
  socket.keepSecret(credentials.clientSecret);
  const cancel = (): void => socket.end(cancelled);
  context.signal.addEventListener('abort', cancel);
  try {
    await socket.opened;
    const cortex = { socket, credentials, waits };
    await requestAccess(cortex);
    return await work(cortex);
  } catch (error) {
    await socket.close();
    throw error;
  } finally {
    context.signal.removeEventListener('abort', cancel);
  }
}

/** Returns a token. `debit` sessions move from the licence to this computer. */
export async function authorize({ socket, credentials, waits }: Cortex, debit = 0): Promise<string> {
  const { cortexToken } = fieldsOf(await socket.call('authorize', { ...credentials, debit }, waits.cloudMs));
  if (typeof cortexToken !== 'string')
    throw new UserError(say`EMOTIV Launcher gave no access. ${RESTART_LAUNCHER}`);
  socket.keepSecret(cortexToken);
  return cortexToken;
}
