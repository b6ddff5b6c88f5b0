import { callThrough } from '../../src-shared/api/client.ts';
import type { Events } from '../../src-shared/api/contract.ts';
import { transport } from './link.ts';

export { link, onLinkUp } from './link.ts';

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
