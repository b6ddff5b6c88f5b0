// One Cortex session, from its creation to the samples that it delivers.
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { Capture, Connection, SampleSink } from '../driver.ts';
import { authorize, type Cortex } from './access.ts';
import { eegColumns, radioSignalOf, reportOf } from './columns.ts';
import { concerns, describeHeadset, type CortexHeadset } from './headsets.ts';
import { fieldsOf, isNumber, listOf, type Fields } from './json.ts';
import {
  CortexRefusal,
  ENDINGS,
  explain,
  QUOTA_USED_UP,
  RAW_EEG_LICENCE,
  RESTART_LAUNCHER,
  WAKE_HEADSET,
} from './messages.ts';
import { SampleOrder } from './sample-order.ts';

/** The parameters that name a session in a request. */
interface Session {
  cortexToken: string;
  session: string;
}

/** The headsets known to give the strength of their radio link, so that a strength of 0 means they are away. */
const givesRadioSignal = new Set<string>();

/** Returns the stream's `cols`. A refusal comes inside a successful reply, and is returned too. */
async function subscribe(
  { socket }: Cortex,
  session: Session,
  stream: string,
): Promise<unknown[] | CortexRefusal> {
  const result = fieldsOf(await socket.call('subscribe', { ...session, streams: [stream] }));
  const entryIn = (list: unknown): Fields | undefined =>
    listOf(list)
      .map(fieldsOf)
      .find(({ streamName }) => streamName === stream);
  const success = entryIn(result.success);
  if (success) return listOf(success.cols);
  const { code, message } = entryIn(result.failure) ?? {};
  return new CortexRefusal(code, socket.quote(message), RAW_EEG_LICENCE);
}

/** Cortex lists a headset as connected for up to 30 s after it has gone. Its status, which is free, tells the truth. */
async function awaitHeadset({ socket, waits }: Cortex, id: string, cols: unknown[]): Promise<void> {
  const status = await socket.next(({ dev }) => {
    if (!Array.isArray(dev)) return false;
    const signal = radioSignalOf(cols, dev);
    if (isNumber(signal) && signal > 0) givesRadioSignal.add(id);
    return signal !== 0 || !givesRadioSignal.has(id);
  }, waits.statusMs);
  socket.throwIfEnded();
  if (!status)
    throw new UserError(say`EMOTIV Launcher lists ${id}, but nothing comes from it. ${WAKE_HEADSET}`);
}

/** Takes one session of the quota. The licence is debited only when this computer has none left. */
async function activate(cortex: Cortex, session: Session): Promise<void> {
  const request = (): Promise<unknown> =>
    cortex.socket.call('updateSession', { ...session, status: 'active' }, cortex.waits.cloudMs);
  try {
    await request();
  } catch (error) {
    if (!(error instanceof CortexRefusal) || error.code !== QUOTA_USED_UP) throw error;
    session.cortexToken = await authorize(cortex, 1);
    await request();
  }
}

function endOnWarnings({ socket }: Cortex, headsetId: string, { session }: Session): void {
  socket.listen(
    (message) => {
      const warning = fieldsOf(message.warning);
      const ending = ENDINGS.get(warning.code);
      if (
        ending &&
        concerns(warning, headsetId) &&
        (fieldsOf(warning.message).sessionId ?? session) === session
      )
        socket.end(new UserError(explain(ending[0], socket.quote(warning.message), ending[1])));
    },
    () => undefined,
  );
}

/** A row for a capture. Its markers can hold any text. */
function numbersOf({ eeg, dev, time }: Fields): Fields {
  const kept = (row: unknown): unknown[] =>
    listOf(row).map((one) =>
      Array.isArray(one) ? kept(one) : isNumber(one) || typeof one === 'boolean' ? one : null,
    );
  return eeg ? { eeg: kept(eeg), time } : { dev: kept(dev), time };
}

export async function openSession(
  cortex: Cortex,
  found: CortexHeadset,
  capture?: Capture,
): Promise<Connection> {
  const { socket } = cortex;
  const headset = describeHeadset(found);
  const cortexToken = await authorize(cortex);
  const { id } = fieldsOf(
    await socket.call('createSession', { cortexToken, headset: found.id, status: 'open' }),
  );
  if (typeof id !== 'string')
    throw new UserError(say`EMOTIV Launcher opened no session. ${RESTART_LAUNCHER}`);
  const session = { cortexToken, session: id };
  endOnWarnings(cortex, found.id, session);

  const statusCols = await subscribe(cortex, session, 'dev');
  if (Array.isArray(statusCols)) await awaitHeadset(cortex, found.id, statusCols);
  else
    headset.warnings.push(say`The headset's contact and battery are not available. ${messageOf(statusCols)}`);
  await activate(cortex, session);
  const eegCols = await subscribe(cortex, session, 'eeg');
  if (!Array.isArray(eegCols)) throw eegCols;
  const eeg = eegColumns(eegCols);

  capture?.('columns', { eeg: eegCols, dev: Array.isArray(statusCols) ? statusCols : [] });

  let isClosed = false;
  let held = (): SampleBlock[] => [];
  const deliverTo = (sink: SampleSink): void => {
    if (isClosed) return;
    const order = new SampleOrder(headset.sampleRateHz, sink);
    held = () => order.held;
    socket.listen(
      (message) => {
        if (message.sid !== id) return;
        capture?.('rows', numbersOf(message));
        const sample = eeg.read(message);
        if (sample) order.add(sample);
        else if (Array.isArray(message.dev) && Array.isArray(statusCols))
          sink.report(reportOf(statusCols, message.dev));
      },
      // Later, because a sink may close the connection in the middle of a delivery.
      (error) =>
        queueMicrotask(() => {
          order.flush();
          if (!isClosed) sink.failed(error);
        }),
    );
  };
  return {
    headset: { ...headset, channels: eeg.channels },
    start: deliverTo,
    held: () => held(),
    close() {
      isClosed = true;
      socket.send('updateSession', { ...session, status: 'close' });
      return socket.close();
    },
  };
}
