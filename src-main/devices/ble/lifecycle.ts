// Starts and stops noble, which takes the process for its own and was not made to be stopped.
import type { EventEmitter } from 'node:events';
import type { Noble } from './noble.ts';

type Listener = (...values: unknown[]) => void;

/** @stoprocent's socket closes its descriptor again when it is collected, by which time a file may have that number. */
const stoppedSockets: object[] = [];

/** Errors inside noble's event handlers, which would end the process, go to `onFault`. Returns the adapter's state. */
export function startNoble(noble: Noble, onFault: (error: unknown) => void): string {
  const bindings = noble._bindings;
  const emit = bindings.emit.bind(bindings);
  bindings.emit = (event: string | symbol, ...values: unknown[]): boolean => {
    try {
      return emit(event, ...values);
    } catch (error) {
      onFault(error);
      return true;
    }
  };
  // They would be printed among a command's output.
  noble.removeAllListeners('warning');

  // On Linux noble exits at Ctrl+C, before a recording could be closed.
  const host: EventEmitter = process;
  const before = ['SIGINT', 'exit'].map((event) => ({ event, listeners: host.listeners(event) }));
  try {
    const { state } = noble;
    bindings._bus?.on('error', onFault);
    return state;
  } finally {
    for (const { event, listeners } of before)
      for (const listener of host.listeners(event))
        if (!listeners.includes(listener)) host.off(event, listener as Listener);
  }
}

/** Afterwards nothing of it keeps the process alive, but for two seconds with @abandonware's on Linux. */
export function stopNoble({ _bindings: bindings }: Noble): void {
  const hci = bindings._hci;
  try {
    if (bindings.stop) bindings.stop();
    else bindings.cleanUp?.();
  } catch {
    // Bindings that failed to start have nothing to stop.
  }
  if (hci) {
    // @abandonware's Linux bindings have no `stop`, and poll the adapter for ever. The poll that is already due
    // cannot be cancelled, so it must find no change and set off no other.
    hci.pollIsDevUp = () => {};
    hci._socket.isDevUp = () => hci._isDevUp;
    hci._socket.stop();
    hci._socket.removeAllListeners().on('error', () => {});
    stoppedSockets.push(hci._socket);
  }
  bindings.removeAllListeners();
  Reflect.deleteProperty(bindings, 'emit');
}
