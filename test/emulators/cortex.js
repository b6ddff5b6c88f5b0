// EMOTIV Launcher's Cortex service with one headset: JSON-RPC over a TLS WebSocket on loopback.
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WebSocketServer } from 'ws';
import { makeCertificate } from './cortex-certificate.js';
import { knownUv, runCapture, runDeviceClock } from './known-signal.js';

const EPOC = 'AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4'.split(' ');
const MODELS = {
  EPOC: { channels: EPOC, stepUv: 20 / 39 },
  EPOCPLUS: { channels: EPOC, stepUv: 5 / 39 },
  EPOCX: { channels: EPOC, stepUv: 5 / 39 },
  INSIGHT: { channels: ['AF3', 'T7', 'Pz', 'T8', 'AF4'], stepUv: 20 / 39 },
};
const OFFSET_UV = 4200;

let sharedCertificate;

class Refusal extends Error {
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/**
 * `model` is EPOC, EPOCPLUS, EPOCX or INSIGHT. Beyond the driver contract, a test can change `state`, replace one of
 * `methods`, read `requests`, and send with `warn` and `broadcast`.
 */
export async function startCortex({
  speed = 1,
  model = 'EPOCX',
  report,
  sampleRateHz = report?.headset.sampleRateHz ?? 128,
  counterCycle = sampleRateHz,
  certificate,
} = {}) {
  const { channels, stepUv } = MODELS[model];
  const { root, key, cert } = certificate ?? (await (sharedCertificate ??= makeCertificate()));
  const folder = await mkdtemp(join(tmpdir(), 'stillwave-cortex-'));
  const rootFile = join(folder, 'root.pem');
  await writeFile(rootFile, root);

  const headsetId = `${model}-3B9A1C20`;
  const clientId = randomBytes(20).toString('hex');
  const clientSecret = randomBytes(64).toString('hex');
  const state = {
    isApproved: true,
    /** `away`, then `near` until a search finds it, `discovered`, `connecting` and `connected`. */
    headset: 'near',
    isMuted: false,
    isVirtual: false,
    /** `dongle`, `bluetooth` or `usb cable`. */
    connectedBy: 'dongle',
    /** From the start of a search to the headset's showing, and to the warning that ends it. Really about 20 s. */
    searchMs: { found: 10, ended: 10 },
    /** Sessions left on the licence, and those debited to this computer. */
    licenceQuota: 1000,
    localQuota: 0,
    /** The `code` and `message` of a refusal, by stream. */
    refusedStreams: {},
    batteryPercent: 80,
    radioSignal: 1,
    /** From 0 to 4, by channel; 4 if left out. */
    contact: {},
    /** What becomes of a sample, by its number: `sent`, `dropped` or `interpolated`. */
    fateOf: () => 'sent',
    connectionCount: 0,
  };
  const requests = [];
  const tokens = [];
  const sessions = new Map();
  const cols = report?.capture.frames.find(({ channel }) => channel === 'columns').json ?? {
    eeg: ['COUNTER', 'INTERPOLATED', ...channels, 'RAW_CQ', 'MARKER_HARDWARE', 'MARKERS'],
    dev: ['Battery', 'Signal', [...channels, 'OVERALL'], 'BatteryPercent'],
  };

  const server = createServer({ key, cert });
  const sockets = new WebSocketServer({ server });
  const broadcast = (data) => sockets.clients.forEach((client) => client.send(data));
  const warn = (code, message) => broadcast(JSON.stringify({ jsonrpc: '2.0', warning: { code, message } }));

  function checkClient(params) {
    if (params.clientId !== clientId || params.clientSecret !== clientSecret)
      throw new Refusal(-32021, 'Invalid client credentials.');
  }
  function checkToken({ cortexToken }) {
    if (!tokens.includes(cortexToken)) throw new Refusal(-32014, 'The Cortex token is invalid.');
  }
  function sessionOf(params) {
    checkToken(params);
    if (!sessions.has(params.session)) throw new Refusal(-32007, 'The session does not exist.');
    return sessions.get(params.session);
  }
  function spendQuota() {
    if (state.localQuota === 0) throw new Refusal(-32019, 'Session limit on this device has been reached.');
    state.localQuota--;
  }
  /** Moves the headset on a moment later, unless something else has happened to it. */
  function soon(from, to, then, delayMs = 10) {
    setTimeout(() => {
      if (state.headset === from) state.headset = to;
      then();
    }, delayMs);
  }
  const isListed = () => state.headset !== 'away' && state.headset !== 'near';

  const methods = {
    requestAccess(params) {
      checkClient(params);
      const message = state.isApproved ? 'Access is granted.' : 'The user has not granted access.';
      return { accessGranted: state.isApproved, message };
    },
    authorize({ debit = 0, ...params }) {
      checkClient(params);
      if (!state.isApproved) throw new Refusal(-32102, 'The application is not approved.');
      const granted = Math.min(debit, state.licenceQuota);
      state.licenceQuota -= granted;
      state.localQuota += granted;
      tokens.push([27, 90, 32].map((length) => randomBytes(length).toString('base64url')).join('.'));
      return { cortexToken: tokens.at(-1) };
    },
    queryHeadsets() {
      if (!isListed()) return [];
      const settings = state.headset === 'connected' ? { eegRate: sampleRateHz } : {};
      return [
        {
          id: headsetId,
          connectedBy: state.connectedBy,
          isVirtual: state.isVirtual,
          status: state.headset,
          settings,
        },
      ];
    },
    controlDevice({ command, headset }) {
      if (command === 'refresh') {
        soon('near', 'discovered', () => {}, state.searchMs.found);
        setTimeout(warn, state.searchMs.ended, 142, { behavior: 'The scan has ended.' }).unref();
      } else if (headset !== headsetId || !isListed())
        throw new Refusal(-32004, 'The headset is unavailable.');
      else if (command === 'connect' && state.headset === 'discovered') {
        state.headset = 'connecting';
        soon('connecting', 'connected', () => {
          if (state.headset === 'connected') warn(104, { headsetId, behavior: 'The headset is connected.' });
        });
      }
      return { command, message: 'Started.' };
    },
    createSession(params, client) {
      checkToken(params);
      if (params.headset !== headsetId || !isListed()) throw new Refusal(-32001, 'No headset is connected.');
      if (state.headset !== 'connected' || state.connectedBy === 'usb cable')
        throw new Refusal(-32152, 'The headset is not ready.');
      const isActive = params.status === 'active';
      if (isActive) spendQuota();
      const id = randomUUID();
      sessions.set(id, { ...client, isActive, streams: new Set() });
      return { id, status: isActive ? 'activated' : 'opened' };
    },
    updateSession(params) {
      const session = sessionOf(params);
      if (params.status === 'close') sessions.delete(params.session);
      else if (!session.isActive) {
        spendQuota();
        session.isActive = true;
      }
      return { id: params.session, status: params.status === 'close' ? 'closed' : 'activated' };
    },
    subscribe(params) {
      const session = sessionOf(params);
      const result = { success: [], failure: [] };
      for (const streamName of params.streams) {
        const refusal =
          streamName === 'eeg' && !session.isActive
            ? { code: -32012, message: 'The session is not activated.' }
            : state.refusedStreams[streamName];
        if (refusal) result.failure.push({ streamName, ...refusal });
        else {
          session.streams.add(streamName);
          result.success.push({ streamName, cols: cols[streamName], sid: params.session });
        }
      }
      return result;
    },
  };

  const links = new Set();
  server.on('connection', (link) => {
    state.connectionCount++;
    links.add(link.on('close', () => links.delete(link)));
  });
  sockets.on('connection', (socket, { socket: stream }) => {
    socket.on('error', () => {});
    socket.on('close', () =>
      sessions.forEach((session, id) => session.socket === socket && sessions.delete(id)),
    );
    socket.on('message', (data) => {
      const { id, method, params = {} } = JSON.parse(data);
      requests.push({ method, params });
      const reply = (body) => socket.send(JSON.stringify({ id, jsonrpc: '2.0', ...body }));
      try {
        if (!methods[method]) throw new Refusal(-32601, 'Method not found.');
        const result = methods[method](params, { socket, stream });
        if (result !== undefined) reply({ result });
      } catch ({ code, message }) {
        reply({ error: { code, message } });
      }
    });
  });

  function eegRow(sample, isInterpolated) {
    const valuesUv = channels.map((_, channel) => {
      const valueUv = OFFSET_UV + (isInterpolated ? 0 : knownUv(channel, sample, sampleRateHz));
      return Math.round(Math.round(valueUv / stepUv) * stepUv * 1000) / 1000;
    });
    return [sample % counterCycle, Number(isInterpolated), ...valuesUv, 0, 0, []];
  }
  function devRow() {
    const grades = channels.map((name) => state.contact[name] ?? 4);
    const overall = 25 * Math.min(...grades);
    return [
      Math.round(state.batteryPercent / 25),
      state.radioSignal,
      [...grades, overall],
      state.batteryPercent,
    ];
  }

  const startSec = Date.now() / 1000;
  const isStreaming = () => [...sessions.values()].some(({ streams }) => streams.size > 0);
  const play = (_channel, row) =>
    sessions.forEach(({ socket }, sid) => socket.send(JSON.stringify({ ...row, sid })));
  const stopClock = report
    ? runCapture(report, speed, isStreaming, play)
    : runDeviceClock(sampleRateHz, speed, (sample) => {
        if (state.isMuted) return;
        const time = Math.round((startSec + sample / sampleRateHz) * 1e4) / 1e4;
        for (const [sid, { socket, stream, streams }] of sessions) {
          if (!stream.writableCorked) {
            stream.cork();
            process.nextTick(() => stream.uncork());
          }
          const fate = streams.has('eeg') ? state.fateOf(sample) : 'dropped';
          if (fate !== 'dropped')
            socket.send(JSON.stringify({ eeg: eegRow(sample, fate === 'interpolated'), sid, time }));
          if (streams.has('dev') && sample % (sampleRateHz / 2) === 0)
            socket.send(JSON.stringify({ dev: devRow(), sid, time }));
        }
      });

  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    deviceId: `emotiv:${headsetId}`,
    channels,
    sampleRateHz,
    toleranceUv: stepUv,
    offsetUv: OFFSET_UV,
    placeSec: 0,
    settings: { cortexClientId: clientId, cortexRootFile: rootFile },
    cortexSecret: clientSecret,
    env: { STILLWAVE_CORTEX_PORT: String(server.address().port) },
    mute: () => void (state.isMuted = true),
    unmute: () => void (state.isMuted = false),
    unplug() {
      state.headset = 'away';
      warn(103, { headsetId, behavior: 'The headset timed out and was disconnected.' });
      for (const sessionId of sessions.keys()) {
        warn(0, { sessionId, behavior: 'All subscriptions were cancelled.' });
        warn(1, { sessionId, behavior: 'The session was closed.' });
      }
      sessions.clear();
    },
    plugIn() {
      if (state.headset === 'away') state.headset = 'near';
    },
    async close() {
      stopClock();
      links.forEach((link) => link.destroy());
      await new Promise((resolve) => server.close(resolve));
      await rm(folder, { recursive: true, force: true });
    },
    headsetId,
    state,
    methods,
    requests,
    tokens,
    sessions,
    links,
    warn,
    broadcast,
  };
}
