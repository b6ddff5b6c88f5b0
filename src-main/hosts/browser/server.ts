import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Transport } from '../../../src-shared/api/contract.ts';
import {
  CODED_QUERY,
  decodeMessage,
  encodeMessage,
  requestSchema,
  type WireRequest,
} from '../../../src-shared/api/wire.ts';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { Core } from '../../core.ts';
import { participantAssets, SECURITY_HEADERS, type Asset } from '../assets.ts';

const LOOPBACK = '127.0.0.1';
/** Room for a saved model, the largest thing that a window sends. */
const MAX_MESSAGE_BYTES = 128 * 2 ** 20;
const MAX_PARTICIPANT_MESSAGE_BYTES = 4096;
/** A window this far behind gets no live samples until it catches up. The store gets them all. */
const MAX_BACKLOG_BYTES = 8 * 2 ** 20;
const POLICY_VIOLATION = 1008;

export interface BrowserHost {
  url: string;
  /** An address that leads to `url` once. Other users can read a browser's arguments, so it is given this. */
  oneTimeUrl(): string;
  close(): Promise<void>;
}

const secretPath = (): string => `/${randomBytes(24).toString('base64url')}`;

function serveApi(socket: WebSocket, api: Transport<{ name: string }>): void {
  const unsubscribe = api.subscribe((event) => {
    if (event.name !== 'samples' || socket.bufferedAmount < MAX_BACKLOG_BYTES)
      socket.send(encodeMessage({ event }));
  });
  socket.on('close', unsubscribe);
  // After an oversized or broken frame, ws closes the socket itself.
  socket.on('error', unsubscribe);
  socket.on('message', (bytes: Buffer) => {
    let request: WireRequest;
    try {
      request = requestSchema.parse(decodeMessage(bytes));
    } catch {
      return socket.close(POLICY_VIOLATION, 'Malformed request');
    }
    void api
      .request(request.method, request.input)
      .then((reply) => socket.send(encodeMessage({ id: request.id, reply })));
  });
}

/**
 * Serves one page and its API on loopback. The token is the first part of every path: a cookie would also be sent
 * to other ports of this machine.
 */
async function startServer(
  api: Transport<{ name: string }> & { coded?: Transport },
  assets: Map<string, Asset>,
  wantedPort: number,
  maxPayload: number,
): Promise<BrowserHost> {
  const server = createServer();
  try {
    await once(server.listen(wantedPort, LOOPBACK), 'listening');
  } catch (error) {
    throw new UserError(say`Cannot listen on port ${wantedPort} (${messageOf(error)}). Choose another port.`);
  }
  const { port } = server.address() as AddressInfo;
  const prefix = Buffer.from(secretPath());
  const oneTimePaths = new Set<string>();

  /** The path after the token; null for a request from anywhere but our own page. */
  const admit = ({ url = '', headers: { host, origin } }: IncomingMessage): string | null => {
    const given = Buffer.from(url).subarray(0, prefix.length);
    const hasToken = given.length === prefix.length && timingSafeEqual(given, prefix);
    const isLocal = host === `${LOOPBACK}:${port}` || host === `localhost:${port}`;
    const isSameOrigin = origin === undefined || origin === `http://${host}`;
    if (!isLocal || !isSameOrigin) return null;
    if (oneTimePaths.delete(url)) return '';
    return hasToken ? url.slice(prefix.length).split('?')[0] : null;
  };

  server.on('request', (request, response) => {
    const refuse = (status: number, text: string): void =>
      void response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain' }).end(text);
    const path = admit(request);
    if (path === null) return refuse(403, 'Open the address that Stillwave printed when it started.');
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'Method not allowed.');
    if (path === '') return void response.writeHead(307, { Location: `${prefix.toString()}/` }).end();
    const asset = assets.get(path);
    if (!asset) return refuse(404, 'Not found.');
    response.writeHead(200, asset.headers).end(asset.body);
  });

  const sockets = new WebSocketServer({ noServer: true, maxPayload });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (admit(request) === '/api' && request.headers.origin !== undefined) {
      sockets.handleUpgrade(request, stream, head, (socket) =>
        serveApi(socket, (request.url!.endsWith(CODED_QUERY) && api.coded) || api),
      );
    } else stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
  });

  return {
    url: `http://${LOOPBACK}:${port}${prefix.toString()}/`,
    oneTimeUrl() {
      const path = secretPath();
      oneTimePaths.add(path);
      return `http://${LOOPBACK}:${port}${path}`;
    },
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

/** The participant's page has its own token and its own port, so it shares no origin, and so no storage. */
export async function startBrowserHost(
  core: Core,
  assets: Map<string, Asset>,
  wantedPort: number,
): Promise<BrowserHost> {
  const therapist = await startServer(core, assets, wantedPort, MAX_MESSAGE_BYTES);
  const participant = await startServer(
    core.participant,
    participantAssets(assets),
    0,
    MAX_PARTICIPANT_MESSAGE_BYTES,
  );
  core.participant.open = () => participant.url;
  return {
    ...therapist,
    async close() {
      await Promise.all([therapist.close(), participant.close()]);
    },
  };
}
