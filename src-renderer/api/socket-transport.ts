import type { ApiEvent, Reply, Transport } from '../../src-shared/api/contract.ts';
import { CODED_QUERY, decodeMessage, encodeMessage, type WireMessage } from '../../src-shared/api/wire.ts';
import { UserError } from '../../src-shared/errors.ts';
import { t } from '../i18n.ts';

const RETRY_MS = 1000;

/** The link to the browser host. It opens again by itself, and tells `onLink` each time it comes or goes. */
export function socketTransport(onLink: (isUp: boolean) => void): Transport {
  const listeners = new Set<(event: ApiEvent) => void>();
  const waiting = new Map<number, PromiseWithResolvers<Reply>>();
  const linkDown = (): UserError => new UserError(t('This window has lost its link to Stillwave.'));
  let lastId = 0;
  let socket: WebSocket;

  const open = (): void => {
    socket = new WebSocket(new URL(`api${CODED_QUERY}`, location.href).href.replace(/^http/, 'ws'));
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => onLink(true);
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
      const message = decodeMessage(new Uint8Array(data)) as WireMessage;
      if ('event' in message) return listeners.forEach((listener) => listener(message.event));
      waiting.get(message.id)?.resolve(message.reply);
      waiting.delete(message.id);
    };
    socket.onclose = () => {
      onLink(false);
      waiting.forEach(({ reject }) => reject(linkDown()));
      waiting.clear();
      setTimeout(open, RETRY_MS);
    };
  };
  open();

  return {
    request(method, input) {
      // Never queued: a command that arrived late would act on another moment of the protocol.
      if (socket.readyState !== WebSocket.OPEN) return Promise.reject(linkDown());
      const reply = Promise.withResolvers<Reply>();
      waiting.set(++lastId, reply);
      socket.send(encodeMessage({ id: lastId, method, input }));
      return reply.promise;
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
