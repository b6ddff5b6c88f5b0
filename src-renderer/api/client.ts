import { callThrough } from '../../src-shared/api/client.ts';
import type { Bridge, Events } from '../../src-shared/api/contract.ts';
import { createStore } from '../state/store.ts';
import { socketTransport } from './socket-transport.ts';

declare global {
  interface Window {
    /** Set by the Electron host's preload script. */
    stillwave?: Bridge;
  }
}

export const link = createStore<'opening' | 'up' | 'down'>(window.stillwave ? 'up' : 'opening');

const transport = window.stillwave ?? socketTransport((isUp) => link.set(isUp ? 'up' : 'down'));

export const call = callThrough((method, input) => transport.request(method, input));

/** Returns the function that unsubscribes. */
export function onEvent<Name extends keyof Events>(
  name: Name,
  listener: (payload: Events[Name]) => void,
): () => void {
  return transport.subscribe((event) => {
    if (event.name === name) listener(event.payload as Events[Name]);
  });
}

/** Runs `catchUp` when the link is first up, and after each break in it. */
export function onLinkUp(catchUp: () => void): void {
  const check = (): void => {
    if (link.get() === 'up') catchUp();
  };
  link.subscribe(check);
  check();
}
