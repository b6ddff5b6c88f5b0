import { once } from 'node:events';
import { request, Server } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { loadAssets } from '../../../../src-main/hosts/assets.ts';
import { startBrowserHost } from '../../../../src-main/hosts/browser/server.ts';
import { decodeMessage, encodeMessage } from '../../../../src-shared/api/wire.ts';
import { INPUTS } from '../../../../src-shared/api/contract.ts';
import { connectApi } from '../../../support/api-client.js';
import { nextEvent, startRecording, testCore, testDatabase } from '../../../support/core.js';
import { smallBuild } from '../../../support/small-build.js';
import { storeSession } from '../../../support/stored-session.js';

const assets = loadAssets(join(smallBuild(), 'renderer'));
let core, host, url;

beforeEach(async () => {
  core = testCore();
  host = await startBrowserHost(core, assets, 0);
  url = new URL(host.url);
});
afterEach(() => host.close());

/** Unlike fetch, this sends the path and the headers as they are given. */
async function get(path, options) {
  const [response] = await once(
    request({ host: url.hostname, port: url.port, path, ...options }).end(),
    'response',
  );
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

async function openSocket(path = `${url.pathname}api`, options = { origin: url.origin }) {
  const socket = new WebSocket(`ws://${url.host}${path}`, options);
  await once(socket, 'open');
  return socket;
}

async function ask(socket, message) {
  socket.send(encodeMessage(message));
  return decodeMessage((await once(socket, 'message'))[0]);
}

test('each launch binds loopback only, with a token of its own', async () => {
  const listen = vi.spyOn(Server.prototype, 'listen');
  const other = await startBrowserHost(core, assets, 0);
  onTestFinished(() => other.close());
  expect(listen.mock.contexts[0].address().address).toBe('127.0.0.1');
  listen.mockRestore();
  expect(other.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
  expect(new URL(other.url).pathname).not.toBe(url.pathname);
});

test('a port that is taken is named', async () => {
  await expect(startBrowserHost(core, assets, Number(url.port))).rejects.toThrow(`port ${url.port}`);
});

describe('pages', () => {
  test('are served with a strict content security policy', async () => {
    const { status, headers, body } = await get(url.pathname);
    expect([status, body]).toEqual([200, 'the page']);
    expect(headers['content-security-policy']).toMatch(
      /default-src 'self'.*object-src 'none'.*frame-ancestors 'none'/,
    );
    expect(headers['content-security-policy']).not.toMatch(/'unsafe-|\*/);
    expect(headers['referrer-policy']).toBe('no-referrer');
    expect((await get(`${url.pathname}assets/app.js?v=1`)).headers['content-type']).toMatch(
      /^text\/javascript/,
    );
  });

  test('are found without the last slash, and under localhost', async () => {
    expect((await get(url.pathname.slice(0, -1))).headers.location).toBe(url.pathname);
    expect((await get(url.pathname, { headers: { host: `localhost:${url.port}` } })).status).toBe(200);
  });

  test('need the token, our Host and our Origin', async () => {
    const refused = await Promise.all([
      get('/'),
      get('/assets/app.js'),
      get(`/${'x'.repeat(32)}/`),
      get(url.pathname, { headers: { host: `other.invalid:${url.port}` } }),
      get(url.pathname, { headers: { origin: 'http://other.invalid' } }),
      get(url.pathname, { headers: { origin: 'null' } }),
    ]);
    expect(refused.map(({ status }) => status)).toEqual(Array(6).fill(403));
    expect(JSON.stringify(refused)).not.toContain(url.pathname.slice(1, -1));
  });

  test('are reached by a one-time address once, and by nobody foreign', async () => {
    const { pathname } = new URL(host.oneTimeUrl());
    expect(url.pathname).not.toContain(pathname);
    expect((await get(pathname, { headers: { host: `other.invalid:${url.port}` } })).status).toBe(403);
    expect((await get(pathname)).headers.location).toBe(url.pathname);
    expect((await get(pathname)).status).toBe(403);
  });

  test('cannot be written to', async () => {
    expect((await get(url.pathname, { method: 'POST' })).status).toBe(405);
  });

  test("come only from the window's folder", async () => {
    for (const path of [
      '../private.js',
      '%2e%2e/private.js',
      'assets/../../private.js',
      '..\\private.js',
      '%',
    ])
      expect((await get(url.pathname + path)).status, path).toBe(404);
  });
});

describe('the socket', () => {
  test('carries replies, samples, failures and events', async () => {
    const id = storeSession(testDatabase(core.folder));
    const socket = await openSocket();
    expect(
      await ask(socket, { id: 1, method: 'sessions.samples', input: { id, startSample: 1, sampleCount: 3 } }),
    ).toEqual({
      id: 1,
      reply: { ok: true, value: [Float32Array.of(2, 3, NaN)] },
    });
    expect(await ask(socket, { id: 2, method: 'no.such' })).toMatchObject({ id: 2, reply: { ok: false } });
    const event = once(socket, 'message');
    await core.call('participants.add', { code: 'P02' });
    expect(decodeMessage((await event)[0])).toEqual({ event: { name: 'changed', payload: null } });
  });

  test('needs the token, our Host and our Origin', async () => {
    const path = `${url.pathname}api`;
    const foreignHost = `other.invalid:${url.port}`;
    for (const attempt of [
      ['/api', { origin: url.origin }],
      [path, {}],
      [path, { origin: 'http://other.invalid' }],
      [path, { origin: `http://${foreignHost}`, headers: { host: foreignHost } }],
    ])
      await expect(openSocket(...attempt)).rejects.toThrow('403');
  });

  test.each([
    ['text', '{"id":1}'],
    ['nothing', Buffer.alloc(0)],
    ['half a message', encodeMessage({ id: 1, method: 'app.info' }).subarray(0, 9)],
    ['no id', encodeMessage({ method: 'app.info' })],
  ])('is closed by a frame with %s, and others carry on', async (_name, frame) => {
    const [bad, good] = await Promise.all([openSocket(), openSocket()]);
    bad.send(frame);
    expect((await once(bad, 'close'))[0]).toBe(1008);
    expect(await ask(good, { id: 1, method: 'app.info' })).toMatchObject({ reply: { ok: true } });
  });

  test('is closed by a frame that breaks the WebSocket protocol', async () => {
    const socket = await openSocket();
    socket.send('unmasked', { mask: false });
    expect((await once(socket, 'close'))[0]).toBe(1002);
  });

  test.each([
    ["the therapist's", async () => url, 128 * 2 ** 20],
    ["the participant's", async () => new URL(await core.call('screen.open')), 4096],
  ])('of %s window is closed as soon as an oversized message is announced', async (_name, address, limit) => {
    const { host, pathname, origin } = await address();
    const socket = new WebSocket(`ws://${host}${pathname}api`, { origin });
    const [[response]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')]);
    // Only the head of a masked binary frame with a 64-bit length (RFC 6455, 5.2).
    const head = Buffer.concat([Buffer.of(0x82, 0xff)], 14);
    head.writeBigUInt64BE(BigInt(limit + 1), 2);
    response.socket.write(head);
    expect((await once(socket, 'close'))[0]).toBe(1009);
    expect(await ask(await openSocket(), { id: 1, method: 'app.info' })).toMatchObject({
      reply: { ok: true },
    });
  });

  test('does not hold up quitting after it was refused', async () => {
    const other = await startBrowserHost(core, assets, 0);
    const { hostname, port } = new URL(other.url);
    const client = connect({ host: hostname, port, allowHalfOpen: true });
    onTestFinished(() => void client.destroy());
    client.write('GET /api HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n');
    expect(String(await once(client, 'data'))).toContain('403');
    await expect(other.close()).resolves.toBeUndefined();
  });
});

describe('the participant screen', () => {
  let theirs;
  beforeEach(async () => {
    theirs = new URL(await core.call('screen.open'));
  });

  test('has its own origin, token and page, and neither token opens the other door', async () => {
    const { port, origin, pathname } = theirs;
    expect(origin).not.toBe(url.origin);
    expect(theirs.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
    expect((await get(pathname, { port })).body).toBe('their page');
    expect((await get(`${pathname}assets/app.js`, { port })).status).toBe(404);
    expect((await get(url.pathname, { port })).status).toBe(403);
    expect((await get(pathname)).status).toBe(403);
    await expect(openSocket(`${pathname}api`)).rejects.toThrow('403');
    await expect(openSocket(`${url.pathname}api`, { origin })).rejects.toThrow('403');
  });

  test("is refused every method of the therapist's, and gets none of their events", async () => {
    const names = new Set();
    const { call } = await connectApi(theirs.href, ({ name }) => names.add(name));
    await startRecording(core);
    await Promise.all([nextEvent(core, 'samples'), nextEvent(core, 'health')]);
    for (const method of [...Object.keys(INPUTS), 'constructor'])
      await expect(call(method), method).rejects.toThrow('There is no method');
    expect((await call('view')).scene).toEqual({ kind: 'cross' });
    expect([...names]).toEqual(['view']);
  });

  test('counts as open until its last window has gone', async () => {
    expect(await core.call('screen.isOpen')).toBe(false);
    const windows = [await connectApi(theirs.href), await connectApi(theirs.href)];
    for (const isOpen of [true, false]) {
      const told = nextEvent(core, 'screen');
      windows.pop().terminate();
      expect(await told).toBe(isOpen);
    }
  });
});
