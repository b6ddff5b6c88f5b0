// Finding headsets, and having Cortex connect one.
import type { Headset } from '../../../src-shared/api/types.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { Cortex } from './access.ts';
import { fieldsOf, isNumber, listOf, type Fields } from './json.ts';
import { explain, ON_CABLE, WAKE_HEADSET, WARNING } from './messages.ts';

export interface CortexHeadset {
  id: string;
  name: string;
  status: unknown;
  connectedBy: string;
  /** Made in the Launcher, which plays a signal for it. */
  isVirtual: boolean;
  /** Known once it is connected. */
  sampleRateHz: number | null;
}

/** By the part of an id before its hyphen. */
const MODELS = new Map([
  ['EPOC', 'EPOC'],
  ['EPOCPLUS', 'EPOC+'],
  ['EPOCX', 'EPOC X'],
  ['INSIGHT', 'Insight'],
  ['INSIGHT2', 'Insight 2'],
]);
/** 14 bits of 0.513 µV or 16 of 0.128 µV, on all of these models. */
const RANGE_UV: [number, number] = [0, 8400];
const POLL_MS = 250;

const modelOf = (id: string): string | undefined => MODELS.get(id.split('-')[0]);
const isConnected = ({ status }: CortexHeadset): boolean => status === 'connected';

export const isOnCable = ({ connectedBy }: CortexHeadset): boolean => connectedBy === 'usb cable';

/** A warning that names no headset is taken to be about this one. */
export function concerns({ message }: Fields, id: string): boolean {
  return (fieldsOf(message).headsetId ?? id) === id;
}

async function query({ socket }: Cortex): Promise<CortexHeadset[]> {
  return listOf(await socket.call('queryHeadsets'))
    .map(fieldsOf)
    .flatMap(({ id, status, connectedBy, isVirtual, settings }) => {
      if (typeof id !== 'string' || id === '' || socket.quote(id) !== id) return [];
      const { eegRate } = fieldsOf(settings);
      const name = `Emotiv ${modelOf(id) ?? id}${isVirtual === true ? ' (virtual)' : ''}`;
      const sampleRateHz = isNumber(eegRate) && eegRate > 0 ? eegRate : null;
      return [
        {
          id,
          name,
          status,
          connectedBy: socket.quote(connectedBy),
          isVirtual: isVirtual === true,
          sampleRateHz,
        },
      ];
    });
}

/** Asks again until `isEnough`, a warning that `isLast`, or the end of the time. */
async function poll(
  cortex: Cortex,
  command: Fields,
  withinMs: number,
  isLast: (warning: Fields) => boolean,
  isEnough: (headsets: CortexHeadset[]) => boolean,
): Promise<{ headsets: CortexHeadset[]; warning: Fields }> {
  const { socket } = cortex;
  let isOver = false;
  const last = socket
    .next(({ warning }) => isLast(fieldsOf(warning)), withinMs)
    .finally(() => (isOver = true));
  if (command.command) await socket.call('controlDevice', command);
  for (;;) {
    const wasOver = isOver;
    const headsets = await query(cortex);
    if (isEnough(headsets)) return { headsets, warning: {} };
    if (wasOver) return { headsets, warning: fieldsOf((await last)?.warning) };
    await Promise.race([last, socket.next(({ warning }) => warning !== undefined, POLL_MS)]);
  }
}

export async function findHeadsets(
  cortex: Cortex,
  isEnough: (headsets: CortexHeadset[]) => boolean = () => false,
): Promise<CortexHeadset[]> {
  const known = await query(cortex);
  // A search disturbs the signal of any headset that is connected.
  if (isEnough(known) || known.some((one) => isConnected(one) && !one.isVirtual && !isOnCable(one)))
    return known;
  const isLast = ({ code }: Fields): boolean => code === WARNING.scanEnded;
  return (await poll(cortex, { command: 'refresh' }, cortex.waits.searchMs, isLast, isEnough)).headsets;
}

/** An empty address stands for the only headset. */
export async function connectHeadset(cortex: Cortex, address: string): Promise<CortexHeadset> {
  const isWanted = ({ id }: CortexHeadset): boolean => address === '' || id === address;
  const listed = (await findHeadsets(cortex, (headsets) => headsets.some(isWanted))).filter(isWanted);
  // One headset can be listed twice, by its cable and by its radio.
  const found = listed.filter((headset) => !isOnCable(headset));
  if (found.length === 0 && listed.length > 0) throw new UserError(ON_CABLE);
  if (found.length === 0)
    throw new UserError(
      say`EMOTIV Launcher finds no headset${address && say` named ${address}`}. ${WAKE_HEADSET}`,
    );
  if (found.length > 1)
    throw new UserError(
      say`There are several Emotiv headsets. Choose one: ${found.map(({ id }) => `emotiv:${id}`).join(', ')}.`,
    );
  const [{ id, status }] = found;
  if (isConnected(found[0])) return found[0];

  const isReady = (headset: CortexHeadset): boolean =>
    headset.id === id && isConnected(headset) && !isOnCable(headset);
  const { headsets, warning } = await poll(
    cortex,
    status === 'connecting' ? {} : { command: 'connect', headset: id },
    cortex.waits.linkMs,
    (warning) => WARNING.connectionFailed.includes(warning.code) && concerns(warning, id),
    (headsets) => headsets.some(isReady),
  );
  const ready = headsets.find(isReady);
  if (ready) return ready;
  throw new UserError(
    explain(
      say`EMOTIV Launcher could not connect to ${id}`,
      cortex.socket.quote(warning.message),
      WAKE_HEADSET,
    ),
  );
}

/** All but the channels, which only a subscription tells. */
export function describeHeadset({
  id,
  name,
  isVirtual,
  sampleRateHz,
}: CortexHeadset): Omit<Headset, 'channels'> {
  if (sampleRateHz !== null && sampleRateHz !== 128 && sampleRateHz !== 256)
    throw new UserError(
      say`The headset is set to ${sampleRateHz} Hz. Set it to 128 or 256 Hz in EMOTIV Launcher.`,
    );
  const model = modelOf(id);
  const warnings = [];
  if (!model) warnings.push(say`Stillwave does not know this Emotiv model. Check its electrode names.`);
  // The first EPOC has only one rate.
  if (sampleRateHz === null && model !== 'EPOC')
    warnings.push(
      say`EMOTIV Launcher did not give the headset's rate, so 128 Hz is assumed. Check it there.`,
    );
  return {
    name,
    sampleRateHz: sampleRateHz ?? 128,
    dataKind: isVirtual ? 'simulated' : 'measured',
    speed: 1,
    ...(model && { rangeUv: RANGE_UV }),
    warnings,
  };
}
