// The Bluetooth adapter, open for as long as anybody uses it.
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { DeviceContext } from '../driver.ts';
import { abortError, within } from '../wait.ts';
import { isRemembered } from './bluez.ts';
import { loadNoble, THIS_SYSTEM, type LoadedNoble, type System } from './library.ts';
import { startNoble, stopNoble } from './lifecycle.ts';
import { ADAPTER_SILENT, adviceFor } from './messages.ts';
import type { Peripheral } from './noble.ts';
import { PendingCalls } from './pending-calls.ts';

export interface Advertiser {
  name: string;
  /** Those that it has advertised. */
  services: string[];
  peripheral: Peripheral;
}

export interface Radio {
  packageName: string;
  /** Aborted, with a `UserError`, when the adapter can no longer be used. */
  lost: AbortSignal;
  /** The named devices in reach, after `limitMs` or as soon as `isWanted` accepts one. */
  listen(
    limitMs: number,
    signal: AbortSignal,
    isWanted?: (one: Advertiser) => boolean,
  ): Promise<Advertiser[]>;
  /** Safe more than once. */
  release(): void;
}

interface Adapter extends LoadedNoble {
  users: Set<AbortController>;
  listenerCount: number;
  calls: PendingCalls;
}

const ANSWER_MS = 3000;
const UNSETTLED_STATES = ['unknown', 'resetting'];

/** Starting noble resets the adapter on Linux, so a scan beside a connection has to share its noble. */
const adapters = new Map<object, Adapter>();

function faultOf(error: unknown): UserError {
  if (error instanceof UserError) return error;
  return new UserError(say`Bluetooth failed (${messageOf(error)}). Switch Bluetooth off and on again.`);
}

function start(loaded: LoadedNoble, platform: string): Adapter {
  const { noble } = loaded;
  const users = new Set<AbortController>();
  const fail = (error: unknown): void => users.forEach((user) => user.abort(faultOf(error)));
  try {
    let previous = startNoble(noble, fail);
    // Ahead of noble's own listener, which reports an adapter that went off as a headset that went away.
    noble._bindings.prependListener('stateChange', (state: string) => {
      if (previous === 'poweredOn' && state !== 'poweredOn') fail(new UserError(adviceFor(state, platform)));
      previous = state;
    });
  } catch (error) {
    if (loaded.canStop) stopNoble(noble);
    throw faultOf(error);
  }
  return { ...loaded, users, listenerCount: 0, calls: new PendingCalls(noble) };
}

async function untilSettled({ noble }: Adapter, limitMs: number, signal: AbortSignal): Promise<void> {
  const settled = Promise.withResolvers<void>();
  const look = (): void => {
    if (!UNSETTLED_STATES.includes(noble.state)) settled.resolve();
  };
  noble.on('stateChange', look);
  look();
  await within(limitMs, settled.promise, signal).finally(() => noble.off('stateChange', look));
}

async function listen(
  adapter: Adapter,
  limitMs: number,
  signal: AbortSignal,
  isWanted?: (one: Advertiser) => boolean,
): Promise<Advertiser[]> {
  const { noble } = adapter;
  const heard = new Map<string, Advertiser>();
  const advertised = new Map<string, string[]>();
  const found = Promise.withResolvers<void>();
  const hear = (peripheral: Peripheral): void => {
    const name = peripheral.advertisement?.localName?.replace(/\p{C}/gu, '').trim();
    const services = [
      ...new Set([
        ...(advertised.get(peripheral.id) ?? []),
        ...(peripheral.advertisement?.serviceUuids ?? []),
      ]),
    ];
    advertised.set(peripheral.id, services);
    if (!name || isRemembered(noble, peripheral)) return;
    const one = { name, services, peripheral };
    heard.set(peripheral.id, one);
    if (isWanted?.(one)) found.resolve();
  };
  noble.on('discover', hear);
  try {
    // Duplicates and no filter, since the name can come in a later packet than the list of services.
    if (adapter.listenerCount++ === 0) {
      const started = noble.startScanningAsync([], true).then(() => true);
      if (!(await within(ANSWER_MS, started, signal))) throw new UserError(ADAPTER_SILENT);
    }
    await within(limitMs, found.promise, signal);
    return [...heard.values()];
  } finally {
    noble.off('discover', hear);
    if (--adapter.listenerCount === 0 && noble.state === 'poweredOn') noble.stopScanning();
  }
}

/** Loading is one at a time, so that two who ask at once get the same noble. */
let loading: Promise<unknown> = Promise.resolve();

/** Gives an adapter that is switched on, or throws a `UserError` with the remedy. */
export async function openRadio(
  context: DeviceContext,
  system: System = THIS_SYSTEM,
  answerMs = ANSWER_MS,
): Promise<Radio> {
  const key = context.bluetoothBindings ?? system;
  const user = new AbortController();
  const joining = loading.then(async () => {
    if (context.signal.aborted) throw abortError(context.signal);
    const adapter = adapters.get(key) ?? start(await loadNoble(context, system), system.platform);
    adapters.set(key, adapter);
    adapter.users.add(user);
    return adapter;
  });
  loading = joining.catch(() => {});
  const adapter = await joining;

  const release = (): void => {
    if (!adapter.users.delete(user) || adapter.users.size > 0 || !adapter.canStop) return;
    adapter.calls.whenQuiet(() => {
      if (adapter.users.size > 0) return;
      adapters.delete(key);
      stopNoble(adapter.noble);
    });
  };
  const orLost = (signal: AbortSignal): AbortSignal => AbortSignal.any([signal, user.signal]);
  try {
    await untilSettled(adapter, answerMs, orLost(context.signal));
    const { state } = adapter.noble;
    if (state !== 'poweredOn') throw new UserError(adviceFor(state, system.platform));
  } catch (error) {
    release();
    throw error;
  }
  return {
    packageName: adapter.packageName,
    lost: user.signal,
    listen: (limitMs, signal, isWanted) =>
      listen(adapter, limitMs, orLost(signal), isWanted).catch((error) => Promise.reject(faultOf(error))),
    release,
  };
}
