import { execFile } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect, promisify } from 'node:util';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createEmotiv, emotiv } from '../../../src-main/devices/emotiv/driver.ts';
import { FILLED_IN } from '../../../src-main/devices/emotiv/sample-order.ts';
import { cortexPort } from '../../../src-main/devices/emotiv/socket.ts';
import { PACKETS_LOST } from '../../../src-main/devices/packet-order.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { makeCertificate } from '../../emulators/cortex-certificate.js';
import { startCortex } from '../../emulators/cortex.js';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { ROOT } from '../../support/data.js';
import { collectingSink, contextFor } from '../../support/devices.js';
import { temporaryFolder } from '../../support/folders.js';
import { meetsDriverContract } from './contract.js';

meetsDriverContract('An Emotiv EPOC X', emotiv, startCortex);

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });

async function start(options) {
  const cortex = await startCortex({ speed: 10, ...options });
  Object.assign(process.env, cortex.env);
  onTestFinished(() => cortex.close());
  return cortex;
}

async function connect(cortex, { driver = emotiv, address = '', context = contextFor(cortex) } = {}) {
  const connection = await driver.connect(address, context);
  onTestFinished(() => connection.close());
  const sink = collectingSink(cortex.channels.length);
  connection.start(sink);
  return { connection, sink };
}

/** The message of a failed attempt, which must leave nothing open. */
async function refusal(cortex, options) {
  const error = await connect(cortex, options).catch((error) => error);
  expect(error).toBeInstanceOf(UserError);
  await eventually(() => cortex.links.size).toBe(0);
  return error.message;
}

const withSettings = (cortex, settings) =>
  contextFor({ ...cortex, settings: { ...cortex.settings, ...settings } });
const commandsOf = (cortex) => cortex.requests.flatMap(({ params }) => params.command ?? []);
const refuse = (code, message) => () => {
  throw Object.assign(new Error(message), { code });
};

/** Runs `action` just after each reply to `method`. */
function after(cortex, method, action) {
  const original = cortex.methods[method];
  cortex.methods[method] = (...args) => {
    queueMicrotask(action);
    return original(...args);
  };
}

describe('the signal', () => {
  test.each([
    ['Emotiv Insight', { model: 'INSIGHT' }],
    ['Emotiv EPOC+', { model: 'EPOCPLUS', sampleRateHz: 256 }],
    ['Emotiv EPOC', { model: 'EPOC', counterCycle: 129 }],
  ])('of an %s is the known one, without a gap', async (name, options) => {
    const cortex = await start({ ...options, speed: 25 });
    const { channels, sampleRateHz } = cortex;
    const { connection, sink } = await connect(cortex);
    expect(connection.headset).toMatchObject({
      name,
      channels,
      sampleRateHz,
      rangeUv: [0, 8400],
      warnings: [],
    });
    await sink.reaches(4 * sampleRateHz);
    const { stretches, worstErrorUv } = compareWithKnown(sink.channels, cortex);
    expect([stretches.length, sink.gaps]).toEqual([1, []]);
    expect(worstErrorUv).toBeLessThanOrEqual(cortex.toleranceUv);
  });

  test('has gaps where samples were dropped or interpolated', async () => {
    const cortex = await start();
    const { sink } = await connect(cortex);
    await sink.reaches(64);
    let count = 0;
    cortex.state.fateOf = () =>
      ++count <= 7 ? 'interpolated' : count > 100 && count <= 105 ? 'dropped' : 'sent';
    await eventually(() => sink.gaps.length).toBe(2);
    await sink.reaches(sink.channels[0].length + 64);
    expect(sink.gaps).toMatchObject([
      { sampleCount: 7, reason: FILLED_IN },
      { sampleCount: 5, reason: PACKETS_LOST },
    ]);
    const { stretches, worstErrorUv } = compareWithKnown(sink.channels, cortex);
    expect(stretches.map(({ shift }) => shift)).toEqual(Array(3).fill(stretches[0].shift));
    expect(worstErrorUv).toBeLessThanOrEqual(cortex.toleranceUv);
  });

  test('comes with contact and battery', async () => {
    const cortex = await start({ model: 'INSIGHT' });
    Object.assign(cortex.state, { batteryPercent: 12, contact: { AF3: 0, T7: 1, Pz: 2, T8: 3 } });
    const { sink } = await connect(cortex);
    await eventually(() => sink.reports[0]).toEqual({
      batteryPercent: 12,
      contact: { AF3: 'poor', T7: 'poor', Pz: 'fair', T8: 'good', AF4: 'good' },
    });
  });

  test('goes on through garbage and through what concerns others', async () => {
    const cortex = await start();
    const { sink } = await connect(cortex);
    const [sid] = cortex.sessions.keys();
    await sink.reaches(64);
    for (const text of ['', '{', 'null', '7', '[]', '{"warning":null}', '{"id":99}', Buffer.from([255, 0])])
      cortex.broadcast(text);
    for (const message of [{ eeg: 1 }, { eeg: [1], time: 1 }, { dev: [null, {}, 3] }, { dev: 'x' }])
      cortex.broadcast(JSON.stringify({ sid, ...message }));
    for (let counter = 0; counter < 128; counter++)
      cortex.broadcast(JSON.stringify({ sid: 'other', time: 1, eeg: [counter, ...Array(18).fill(0)] }));
    cortex.warn(1, { sessionId: 'other' });
    cortex.warn(103, { headsetId: 'INSIGHT-1' });
    cortex.warn(2, 'Logged in.');
    await sink.reaches(sink.channels[0].length + 256);
    expect([sink.gaps, sink.failures]).toEqual([[], []]);
    expect(compareWithKnown(sink.channels, cortex).worstErrorUv).toBeLessThanOrEqual(cortex.toleranceUv);
  });

  test.each([
    [0, /stopped sending.*Its words.*switched on/],
    [1, /closed its session.*Its words.*switched on/],
    [103, /lost the headset.*Its words.*switched on/],
    [3, /logged out.*Its words.*Log in/],
    [10, /withdrawn.*Its words.*approve/],
  ])('ends at warning %i', async (code, expected) => {
    const cortex = await start();
    const { sink } = await connect(cortex);
    cortex.warn(code, code === 3 ? 'Its words' : { behavior: 'Its words' });
    await eventually(() => cortex.links.size).toBe(0);
    expect(sink.failures.map(({ message }) => message)).toEqual([expect.stringMatching(expected)]);
  });

  test.each([
    ['quits', (cortex) => cortex.close()],
    ['sends an endless message', (cortex) => cortex.broadcast('x'.repeat(2 << 20))],
  ])('ends when the Launcher %s', async (_, act) => {
    const cortex = await start();
    const { sink } = await connect(cortex);
    await act(cortex);
    await eventually(() => sink.failures.map(({ message }) => message)).toEqual([
      expect.stringContaining('Restart EMOTIV Launcher'),
    ]);
  });

  test('that ended before it was started is reported, after start returns', async () => {
    const cortex = await start();
    const connection = await emotiv.connect('', contextFor(cortex));
    cortex.unplug();
    await eventually(() => cortex.links.size).toBe(0);
    const sink = collectingSink(14);
    connection.start(sink);
    expect(sink.failures).toEqual([]);
    await eventually(() => sink.failures.length).toBe(1);
    await connection.close();
  });

  test('closes although the Launcher hangs', async () => {
    const cortex = await start();
    const { connection, sink } = await connect(cortex);
    for (const { stream } of cortex.sessions.values()) stream.pause();
    await connection.close();
    expect(sink.failures).toEqual([]);
  });
});

describe('finding a headset', () => {
  test('a scan searches, but not while a headset is connected', async () => {
    const cortex = await start();
    const found = [{ id: cortex.deviceId, name: 'Emotiv EPOC X', detail: `${cortex.headsetId}, by dongle` }];
    expect(await emotiv.scan(contextFor(cortex))).toEqual(found);
    expect(commandsOf(cortex)).toEqual(['refresh']);
    await connect(cortex);
    expect(await emotiv.scan(contextFor(cortex))).toEqual(found);
    expect(commandsOf(cortex)).toEqual(['refresh', 'connect']);
    await eventually(() => cortex.links.size).toBe(1);
  });

  test('the address must tell which', async () => {
    const cortex = await start();
    expect(await refusal(cortex, { address: 'EPOCX-0' })).toMatch(/no headset named EPOCX-0.*switched on/);
    cortex.methods.queryHeadsets = () => [{ id: 'EPOCX-1' }, null, { id: 7 }, { id: 'INSIGHT-2' }];
    expect(await refusal(cortex)).toContain('Choose one: emotiv:EPOCX-1, emotiv:INSIGHT-2.');
  });

  test.each([100, 101, 102])('warning %i ends the attempt', async (code) => {
    const cortex = await start();
    cortex.state.headset = 'discovered';
    cortex.methods.controlDevice = () => {
      cortex.warn(code, { headsetId: cortex.headsetId, behavior: 'No link.' });
      return {};
    };
    expect(await refusal(cortex)).toMatch(/could not connect to EPOCX.*No link.*switched on/);
  });

  test('one that never finishes connecting is given up', async () => {
    const cortex = await start();
    cortex.state.headset = 'connecting';
    expect(await refusal(cortex, { driver: createEmotiv({ linkMs: 30 }) })).toMatch(/could not connect/);
    expect(commandsOf(cortex)).toEqual([]);
  });

  test('an unknown rate is refused, and a missing one is assumed aloud', async () => {
    const cortex = await start();
    cortex.state.headset = 'connected';
    const settings = { eegRate: 2048 };
    cortex.methods.queryHeadsets = () => [{ id: cortex.headsetId, status: 'connected', settings }];
    expect(await refusal(cortex)).toMatch(/2048 Hz. Set it to 128 or 256 Hz/);
    delete settings.eegRate;
    expect((await connect(cortex)).connection.headset.warnings).toEqual([
      expect.stringContaining('128 Hz is assumed'),
    ]);
  });

  test('an attempt can be cancelled, but not a connection', async () => {
    const cortex = await start();
    expect(await refusal(cortex, { context: contextFor(cortex, { signal: AbortSignal.abort() }) })).toMatch(
      /cancelled/,
    );
    expect(cortex.state.connectionCount).toBe(0);

    const late = new AbortController();
    const { connection, sink } = await connect(cortex, {
      context: contextFor(cortex, { signal: late.signal }),
    });
    late.abort();
    await sink.reaches(128);
    await connection.close();

    const early = new AbortController();
    cortex.methods.authorize = () => early.abort();
    expect(await refusal(cortex, { context: contextFor(cortex, { signal: early.signal }) })).toMatch(
      /cancelled/,
    );
  });
});

describe('the licence', () => {
  test('is debited by one session, and only when this computer has none', async () => {
    const cortex = await start();
    Object.assign(cortex.state, { licenceQuota: 5, localQuota: 1 });
    await emotiv.scan(contextFor(cortex));
    await emotiv.check(contextFor(cortex));
    await (await connect(cortex)).connection.close();
    expect(cortex.state).toMatchObject({ licenceQuota: 5, localQuota: 0 });
    expect(cortex.requests.at(-1)).toMatchObject({ method: 'updateSession', params: { status: 'close' } });
    await connect(cortex);
    expect(cortex.state).toMatchObject({ licenceQuota: 4, localQuota: 0 });
  });

  test('pays nothing for attempts on a headset that is away, or listed but silent', async () => {
    const cortex = await start({ speed: 25 });
    await (await connect(cortex)).connection.close();
    Object.assign(cortex.state, { licenceQuota: 5, localQuota: 1 });
    const driver = createEmotiv({ statusMs: 100 });
    cortex.mute();
    expect(await refusal(cortex, { driver })).toMatch(/nothing comes from it.*switched on/);
    cortex.unmute();
    cortex.state.radioSignal = 0;
    expect(await refusal(cortex, { driver })).toMatch(/nothing comes from it/);
    cortex.unplug();
    expect(await refusal(cortex, { driver })).toMatch(/finds no headset/);
    expect(cortex.state).toMatchObject({ licenceQuota: 5, localQuota: 1 });
  });

  test('that is used up is asked only once more', async () => {
    const cortex = await start();
    cortex.state.licenceQuota = 0;
    expect(await refusal(cortex)).toMatch(/-32019.*Session limit.*Add sessions/);
    expect(cortex.requests.flatMap(({ params }) => params.debit ?? [])).toEqual([0, 1]);
  });

  test.each([-32016, -32999])(
    'that refuses raw EEG with %i in a successful reply is explained',
    async (code) => {
      const cortex = await start();
      cortex.state.refusedStreams.eeg = { code, message: 'Not for you.' };
      expect(await refusal(cortex)).toMatch(/Not for you.*licence with raw EEG access/);
    },
  );

  test('that refuses only the status still gives the signal', async () => {
    const cortex = await start();
    cortex.state.refusedStreams.dev = { code: -32016, message: 'Not for you.' };
    const { connection, sink } = await connect(cortex);
    expect(connection.headset.warnings).toEqual([expect.stringMatching(/contact and battery.*Not for you/)]);
    await sink.reaches(64);
  });
});

describe('access', () => {
  test.each([
    ['client id', (cortex) => withSettings(cortex, { cortexClientId: '' })],
    ['secret', (cortex) => contextFor({ ...cortex, cortexSecret: null })],
  ])('without a %s, no socket is opened', async (_, contextOf) => {
    const cortex = await start();
    const context = contextOf(cortex);
    const remedy = /emotiv\.com, register a Cortex app.*in Settings/;
    await expect(emotiv.scan(context)).rejects.toThrow(remedy);
    expect(await refusal(cortex, { context })).toMatch(remedy);
    expect(await emotiv.check(context)).toMatchObject([
      { status: 'absent', text: expect.stringMatching(remedy) },
    ]);
    expect(cortex.state.connectionCount).toBe(0);
  });

  test('a check touches no headset, and never throws', async () => {
    const cortex = await start();
    expect(await emotiv.check(contextFor(cortex))).toMatchObject([{ subject: 'Emotiv', status: 'ok' }]);
    expect(cortex.requests.map(({ method }) => method)).toEqual(['requestAccess', 'authorize']);
    const fault = (pattern) => [{ status: 'fault', text: expect.stringMatching(pattern) }];
    expect(await emotiv.check(contextFor({ ...cortex, cortexSecret: 'mistyped' }))).toMatchObject(
      fault(/Settings/),
    );
    expect(await emotiv.check(contextFor(cortex, { readCortexSecret: refuse(0, 'Locked') }))).toMatchObject(
      fault(/Locked/),
    );
    await cortex.close();
    expect(await emotiv.check(withSettings(cortex, { cortexRootFile: '' }))).toMatchObject(
      fault(/not running.*start it, and log in/),
    );
  });

  test('is waited for', async () => {
    const cortex = await start();
    cortex.state.isApproved = false;
    expect(await refusal(cortex, { driver: createEmotiv({ approvalMs: 20 }) })).toMatch(
      /not been approved.*has not granted.*approve the request/,
    );
    let code = 10;
    after(cortex, 'requestAccess', () => {
      cortex.state.isApproved = code === 9;
      cortex.warn(code, 'Decided.');
    });
    expect(await refusal(cortex)).toMatch(/declined.*Decided.*approve the request/);
    code = 9;
    await (await connect(cortex)).sink.reaches(1);
  });

  test('a Launcher that hangs or makes no sense is given up', async () => {
    const cortex = await start();
    cortex.methods.createSession = () => null;
    expect(await refusal(cortex)).toMatch(/opened no session. Restart/);
    cortex.methods.authorize = () => [];
    expect(await refusal(cortex)).toMatch(/gave no access. Restart/);
    cortex.methods.requestAccess = () => undefined;
    expect(await refusal(cortex, { driver: createEmotiv({ cloudMs: 20 }) })).toMatch(
      /does not answer. Restart/,
    );
  });

  test.each([
    [-32001, 'createSession', 'switched on'],
    [-32002, 'authorize', 'valid licence'],
    [-32003, 'authorize', 'internet'],
    [-32004, 'controlDevice', 'switched on'],
    [-32012, 'subscribe', 'raw EEG access'],
    [-32014, 'createSession', 'Log out'],
    [-32015, 'createSession', 'date and time'],
    [-32016, 'subscribe', 'raw EEG access'],
    [-32019, 'authorize', 'Add sessions'],
    [-32021, 'requestAccess', 'secret again in Settings'],
    [-32022, 'authorize', 'Remove one'],
    [-32024, 'updateSession', 'Renew'],
    [-32027, 'authorize', 'Ask Emotiv to allow'],
    [-32033, 'requestAccess', 'Log in to EMOTIV Launcher and'],
    [-32102, 'authorize', 'approve the request'],
    [-32142, 'authorize', 'account that registered'],
    [-32152, 'createSession', 'Wait a few seconds'],
    [-32232, 'subscribe', 'professional headsets'],
    [-32999, 'queryHeadsets', 'Restart EMOTIV Launcher'],
  ])('error %i from %s comes with its message and a remedy', async (code, method, remedy) => {
    const cortex = await start({ speed: 25 });
    cortex.methods[method] = refuse(code, 'Its own words.');
    expect(await refusal(cortex)).toMatch(new RegExp(`${code} \\(“Its own words\\.”\\)\\. .*${remedy}`));
  });

  test('the port is checked', () => {
    expect([cortexPort(''), cortexPort('7000')]).toEqual([6868, 7000]);
    for (const text of ['0', '65536', '-1', '1e3', '80/x', 'port'])
      expect(() => cortexPort(text)).toThrow(/1 to 65535/);
  });
});

describe('the secret and the token', () => {
  const echoOf = ({ cortexSecret, tokens }) =>
    `Echo ${cortexSecret.slice(5, 25)} ${tokens.at(-1)?.slice(-30)} ${tokens.at(-1)} ${cortexSecret}`;
  const failure = async (cortex, act) => {
    const { sink } = await connect(cortex);
    act();
    await eventually(() => sink.failures.length).toBe(1);
    return sink.failures;
  };
  const attempt = (cortex) => connect(cortex).catch((error) => error);

  test.each(
    Object.entries({
      'an error': (cortex) => {
        cortex.methods.subscribe = () => refuse(-32014, echoOf(cortex))();
        return attempt(cortex);
      },
      'a check': (cortex) => {
        cortex.methods.authorize = () => refuse(echoOf(cortex), echoOf(cortex))();
        return emotiv.check(contextFor(cortex));
      },
      'a refused stream': async (cortex) => {
        after(
          cortex,
          'authorize',
          () => (cortex.state.refusedStreams.dev = { code: 1, message: echoOf(cortex) }),
        );
        return (await connect(cortex)).connection.headset;
      },
      'a warning': (cortex) => failure(cortex, () => cortex.warn(1, { behavior: echoOf(cortex) })),
      'a scan': (cortex) => {
        cortex.methods.queryHeadsets = () => [
          { id: cortex.cortexSecret.slice(0, 30) },
          { id: 'EPOCX-1', connectedBy: echoOf(cortex) },
        ];
        return emotiv.scan(contextFor(cortex));
      },
    }),
  )('are hidden when echoed in %s', async (_, provoke) => {
    const cortex = await start();
    const logs = ['log', 'info', 'warn', 'error', 'debug'].map((name) => vi.spyOn(console, name));
    const text = inspect(await provoke(cortex), { depth: null, showHidden: true });
    expect(text).toContain('Echo [hidden]');
    for (const secret of [cortex.cortexSecret, ...cortex.tokens])
      for (let at = 0; at + 10 <= secret.length; at++) expect(text).not.toContain(secret.slice(at, at + 10));
    for (const log of logs) expect(log).not.toHaveBeenCalled();
  });
});

describe('the certificate', () => {
  const UNTRUSTED = /not trusted, so nothing was sent.*In Settings, name the file/;
  const fileWith = (content) => {
    const path = join(temporaryFolder(), 'root');
    writeFileSync(path, content);
    return path;
  };

  test.each(['1', '0'])(
    'is verified before anything is sent, with NODE_TLS_REJECT_UNAUTHORIZED=%s',
    async (value) => {
      vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', value);
      vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
      const certificate = await makeCertificate('elsewhere.invalid');
      const cortex = await start();
      // Trust that one socket was given must not reach the next.
      await emotiv.check(contextFor(cortex));
      cortex.requests.length = 0;
      for (const cortexRootFile of ['', fileWith(certificate.root)])
        expect(await refusal(cortex, { context: withSettings(cortex, { cortexRootFile }) })).toMatch(
          UNTRUSTED,
        );
      const misnamed = await start({ certificate });
      expect(await refusal(misnamed)).toMatch(UNTRUSTED);
      expect([cortex.requests, misnamed.requests]).toEqual([[], []]);
    },
  );

  test('may have its root in DER, but in nothing else', async () => {
    const cortex = await start();
    const check = async (cortexRootFile) =>
      (await emotiv.check(withSettings(cortex, { cortexRootFile })))[0].text;
    for (const path of [fileWith('text'), temporaryFolder(), join(temporaryFolder(), 'missing')])
      expect(await check(path)).toMatch(/No certificate can be read.*In Settings/);
    expect(cortex.state.connectionCount).toBe(0);
    const { raw } = new X509Certificate(readFileSync(cortex.settings.cortexRootFile));
    expect(await check(fileWith(raw))).toMatch(/accepts/);
  });

  // Only on Linux can a variable stand in for the system's store.
  test.skipIf(process.platform !== 'linux')(
    'is trusted through the system, and the process ends after closing',
    async () => {
      const cortex = await start();
      const script = `
      import { emotiv } from './src-main/devices/emotiv/driver.ts';
      const connection = await emotiv.connect('', {
        settings: { cortexClientId: '${cortex.settings.cortexClientId}', cortexRootFile: '' },
        readCortexSecret: () => '${cortex.cortexSecret}',
        signal: new AbortController().signal,
      });
      await connection.close();
      console.log(connection.headset.name, process.getActiveResourcesInfo().includes('Timeout'));`;
      const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
        cwd: ROOT,
        env: { ...cortex.env, SSL_CERT_FILE: cortex.settings.cortexRootFile },
      });
      expect(stdout).toBe('Emotiv EPOC X false\n');
    },
  );
});

describe('as the real Launcher has it', () => {
  test('a headset that shows late in a long search is told of at once, and connects without its end', async () => {
    const cortex = await start();
    cortex.state.searchMs = { found: 4500, ended: 20_000 };
    const [cancelling, onFound] = [new AbortController(), vi.fn()];
    const scanning = emotiv.scan(contextFor(cortex, { signal: cancelling.signal, onFound }));
    const ended = expect(scanning).rejects.toThrow(/cancelled/);
    await eventually(() => onFound.mock.lastCall?.[0]).toMatchObject([{ id: cortex.deviceId }]);
    cancelling.abort();
    await ended;
    await (await connect(cortex)).sink.reaches(10);
  });

  test('a virtual headset is simulated', async () => {
    const cortex = await start();
    cortex.state.isVirtual = true;
    expect(await emotiv.scan(contextFor(cortex))).toMatchObject([{ dataKind: 'simulated' }]);
    expect((await connect(cortex)).connection.headset.dataKind).toBe('simulated');
  });

  test('a headset on its cable is to be unplugged, and costs no session', async () => {
    const cortex = await start();
    Object.assign(cortex.state, { headset: 'connected', connectedBy: 'usb cable' });
    expect((await emotiv.scan(contextFor(cortex)))[0].detail).toMatch(/Unplug it/);
    expect(await refusal(cortex)).toMatch(/USB cable.*Unplug it/);
    expect(cortex.requests.map(({ method }) => method)).not.toContain('createSession');
  });
});
