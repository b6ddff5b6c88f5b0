import { once } from 'node:events';
import WebSocket from 'ws';
import { callThrough } from '../../src-shared/api/client.ts';
import { decodeMessage, encodeMessage } from '../../src-shared/api/wire.ts';

/** Calls a served Stillwave as its window does. Calls that are open when it dies are rejected. */
export async function connectApi(url, onEvent = () => {}) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}api`, { origin: new URL(url).origin });
  await once(socket, 'open');
  const waiting = [];
  const closed = new Promise((resolve) => socket.on('error', () => {}).on('close', resolve));
  socket.on('message', (bytes) => {
    const { event, id, reply } = decodeMessage(bytes);
    if (event) onEvent(event);
    else waiting[id](reply);
  });
  const call = callThrough(
    (method, input) =>
      new Promise((resolve, reject) => {
        socket.send(encodeMessage({ id: waiting.push(resolve) - 1, method, input }));
        closed.then(() => reject(new Error('closed')));
      }),
  );
  return { call, closed, terminate: () => socket.terminate() };
}
