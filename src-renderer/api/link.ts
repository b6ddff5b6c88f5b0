// The link to the host, which decides by the window which API is at its other end.
import type { Bridge } from '../../src-shared/api/contract.ts';
import { createStore } from '../store.ts';
import { socketTransport } from './socket-transport.ts';

declare global {
  interface Window {
    /** Set by the Electron host's preload script. */
    stillwave?: Bridge;
  }
}

export const link = createStore<'opening' | 'up' | 'down'>(window.stillwave ? 'up' : 'opening');

export const transport = window.stillwave ?? socketTransport((isUp) => link.set(isUp ? 'up' : 'down'));

/** Runs `catchUp` when the link is first up, and after each break in it. */
export function onLinkUp(catchUp: () => void): void {
  const check = (): void => {
    if (link.get() === 'up') catchUp();
  };
  link.subscribe(check);
  check();
}
