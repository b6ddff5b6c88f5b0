import { setImmediate } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { THIS_SYSTEM } from '../../../src-main/devices/ble/library.ts';
import { muse, museDriver } from '../../../src-main/devices/muse/driver.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { uuidOf } from '../../emulators/muse-packets.js';
import { startMuse } from '../../emulators/muse.js';
import { collectingSink, contextFor } from '../../support/devices.js';
import { meetsDriverContract } from './contract.js';

const QUICK = { scanMs: 60, pauseMs: 5 };
const quick = museDriver(QUICK);
const impatient = museDriver({ ...QUICK, answerMs: 150 });

function headband(options) {
  const emulator = startMuse({ speed: 10, ...options });
  onTestFinished(emulator.close);
  return emulator;
}

async function record(emulator, { driver = quick, address = '', ...changes } = {}) {
  const connection = await driver.connect(address, contextFor(emulator, changes));
  onTestFinished(connection.close);
  const sink = collectingSink(4);
  connection.start(sink);
  return { connection, sink };
}

function expectNothingOpen({ bluetoothBindings: bindings }) {
  const { isStarted, isScanning, isConnecting = false, links } = bindings;
  expect([isStarted, isScanning, isConnecting, links.size]).toEqual([false, false, false, 0]);
  expect(bindings.eventNames()).toEqual([]);
}

async function expectRefusal(emulator, pattern, options) {
  const error = await record(emulator, options).catch((error) => error);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toMatch(pattern);
  expectNothingOpen(emulator);
}

meetsDriverContract('A classic Muse', quick, startMuse);
meetsDriverContract('A Muse S Athena', quick, (options) => startMuse({ ...options, model: 'athena' }));

describe.each([
  ['stoprocent', 'start'],
  ['abandonware', 'init'],
])('under @%s/noble', (library, startedBy) => {
  test.each([
    ['classic', 'Muse-1A2B', 'v1 h p51 s d h'],
    ['athena', 'MuseS-3C4D', 'v6 s h p1035 s dc001 dc001 L1 h'],
  ])('%s firmware gives the known microvolts, and is halted', async (model, address, commands) => {
    const emulator = headband({ model, library, speed: 25 });
    const { connection, sink } = await record(emulator, { driver: muse, address });
    await sink.reaches(1280);
    await connection.close();

    const { stretches, worstErrorUv } = compareWithKnown(sink.channels, emulator);
    expect(stretches).toMatchObject([{ start: 0, length: sink.channels[0].length }]);
    expect(worstErrorUv).toBeLessThanOrEqual(emulator.toleranceUv / 2 + 1e-5);
    expect(sink.reports.at(-1)).toEqual({ batteryPercent: 81.5 });
    expect(emulator.commands.filter((command) => command !== 'k').join(' ')).toBe(commands);
    expect(emulator.bluetoothBindings.startedBy).toBe(startedBy);
    expectNothingOpen(emulator);
  });

  test('a headband that goes away is reported, with advice', async () => {
    const emulator = headband({ library });
    const { connection, sink } = await record(emulator);
    emulator.unplug();
    await expect.poll(() => sink.failures.join()).toMatch(/connection to Muse-1A2B broke.*charged/);
    await connection.close();
    await expectRefusal(emulator, /No Muse headband was found\. Switch it on.*close the Muse app/);
    expect(sink.failures).toHaveLength(1);
  });

  test('Bluetooth switched off while recording is named as the cause, and can come back', async () => {
    const emulator = headband({ library });
    const { connection, sink } = await record(emulator);
    await sink.reaches(12);
    emulator.bluetoothBindings.setState('poweredOff');
    expect(sink.failures.join()).toMatch(/Bluetooth is switched off/);
    // A notification that was on its way. @stoprocent's noble throws on it.
    const { id } = emulator.bluetoothBindings.devices[0];
    emulator.bluetoothBindings.emit('read', id, 'fe8d', uuidOf(3), Buffer.alloc(20), true);
    await connection.close();
    await expectRefusal(emulator, /Bluetooth is switched off/);
    emulator.bluetoothBindings.setState('poweredOn');
    await (await record(emulator)).sink.reaches(12);
  });

  describe.each(['linux', 'win32'])('on %s', (platform) => {
    test.each(['connect', 'discoverServices', 'discoverCharacteristics', 'notify', 'write'])(
      'gives up when %s is not answered, and does not stop the radio under it',
      async (call) => {
        vi.spyOn(THIS_SYSTEM, 'platform', 'get').mockReturnValue(platform);
        onTestFinished(() => vi.restoreAllMocks());
        const emulator = headband({ library });
        const bindings = emulator.bluetoothBindings;
        bindings.ignored.add(call);
        await expect(record(emulator, { driver: impatient, address: 'Muse-1A2B' })).rejects.toThrow(
          /Could not talk to Muse-1A2B \(no answer\)\. Close any other app/,
        );
        // Only Windows cannot cancel an attempt to connect.
        if (call !== 'connect' || platform === 'win32') bindings.answerIgnored();
        await setImmediate();
        if (platform === 'linux') return expectNothingOpen(emulator);
        expect([bindings.isStarted, bindings.isScanning, bindings.links.size]).toEqual([true, false, 0]);
        bindings.ignored.clear();
        await (await record(emulator, { address: 'Muse-1A2B' })).sink.reaches(12);
      },
    );
  });
});

describe('finding a headband', () => {
  function room() {
    const first = headband();
    const bindings = first.bluetoothBindings;
    headband({ model: 'athena', bindings });
    headband({ name: 'Heart monitor', bindings });
    return first;
  }

  test('a scan lists the headbands and nothing else', async () => {
    const emulator = room();
    expect(await quick.scan(contextFor(emulator))).toEqual([
      { id: 'muse:Muse-1A2B', name: 'Muse-1A2B', detail: 'Bluetooth, signal -58 dBm' },
      { id: 'muse:MuseS-3C4D', name: 'MuseS-3C4D', detail: 'Bluetooth, signal -58 dBm' },
    ]);
    expectNothingOpen(emulator);
  });

  test('it never guesses among several, or takes another than the one named', async () => {
    const emulator = room();
    await expectRefusal(emulator, /Several.*Muse-1A2B, MuseS-3C4D\. Choose one, as in muse:Muse-1A2B/);
    await expectRefusal(emulator, /Muse-9999 was not found.*In reach: Muse-1A2B, MuseS-3C4D/, {
      address: 'Muse-9999',
    });
  });

  test('a scan and a check beside a recording leave it alone', async () => {
    const emulator = room();
    const { sink } = await record(emulator, { address: 'muse-1a2b' });
    const [found, findings] = await Promise.all([
      quick.scan(contextFor(emulator)),
      quick.check(contextFor(emulator)),
    ]);
    expect(found).toMatchObject([{ name: 'MuseS-3C4D' }]);
    expect(findings).toMatchObject([{ subject: 'Bluetooth', status: 'ok' }]);
    await sink.reaches(sink.channels[0].length + 64);
    expect([sink.gaps, sink.failures]).toEqual([[], []]);
  });

  test('of two who connect at once, one records and the other is told', async () => {
    const emulator = headband();
    const outcomes = await Promise.allSettled([record(emulator), record(emulator)]);
    const [winner, loser] = outcomes.toSorted((a, b) => a.status.localeCompare(b.status));
    expect(loser.reason.message).toMatch(/already in use\. Disconnect it first/);
    await winner.value.sink.reaches(64);
  });

  test.each([
    ['scanning', (emulator) => emulator.unplug(), ({ bluetoothBindings }) => bluetoothBindings.isScanning],
    [
      'connecting',
      ({ bluetoothBindings }) => bluetoothBindings.ignored.add('connect'),
      ({ bluetoothBindings }) => bluetoothBindings.isConnecting,
    ],
    ['waiting for samples', (emulator) => emulator.mute(), ({ commands }) => commands.includes('d')],
  ])('an attempt can be cancelled while %s', async (_, stall, isStalled) => {
    const emulator = headband();
    stall(emulator);
    const cancelling = new AbortController();
    const refusal = expectRefusal(emulator, /cancelled/, {
      driver: museDriver({ pauseMs: 5, scanMs: 1e6, answerMs: 1e6 }),
      address: 'Muse-1A2B',
      signal: cancelling.signal,
    });
    await expect.poll(() => isStalled(emulator), { timeout: 30_000 }).toBe(true);
    cancelling.abort();
    await refusal;
  });

  test('cancelling has no effect on a connection that is made', async () => {
    const cancelling = new AbortController();
    const { sink } = await record(headband(), { signal: cancelling.signal });
    cancelling.abort();
    await sink.reaches(256);
    expect(sink.failures).toEqual([]);
  });
});

describe('a headband', () => {
  test('is an Athena by its characteristics, whatever its name, and then marked experimental', async () => {
    const athena = await record(headband({ model: 'athena', name: 'Muse-0001' }));
    expect(athena.connection.headset).toMatchObject({
      name: 'Muse-0001 (Athena, experimental)',
      warnings: [expect.stringMatching(/experimental/)],
      rangeUv: [expect.closeTo(-725.04, 2), expect.closeTo(724.96, 2)],
    });
    const classic = await record(headband({ name: 'MuseS-0002' }));
    expect(classic.connection.headset).toMatchObject({
      name: 'MuseS-0002',
      warnings: [],
      rangeUv: [-1000, 999.51171875],
    });
  });

  test.each([[[3, 4, 5, 6, 7]], [[5]], [[1]]])('without characteristics %j is to be reset', (without) =>
    expectRefusal(headband({ without }), /does not offer its EEG channels.*30 seconds/),
  );

  test('without telemetry records, with the battery of its status reply', async () => {
    const { connection, sink } = await record(headband({ without: [0x0b] }));
    await sink.reaches(512);
    expect(connection.headset.warnings).toEqual([expect.stringMatching(/battery.*Muse app/)]);
    expect(sink.reports).toEqual([{ batteryPercent: 82 }]);
  });

  test('that is silent, or refuses to start, is not connected', async () => {
    const silent = headband();
    silent.mute();
    await expectRefusal(silent, /sends no signal.*30 seconds/, { driver: impatient });
    await expectRefusal(headband({ refuses: ['d'] }), /refuses to start \(code 255\).*30 seconds/, {
      driver: impatient,
    });
  });

  test('is kept alive, and goes on when one of its channels does not', async () => {
    const emulator = headband();
    emulator.silentChannels.add(2);
    const { sink } = await record(emulator, { driver: museDriver({ ...QUICK, keepAliveMs: 20 }) });
    await sink.reaches(256);
    await expect
      .poll(() => emulator.commands.filter((command) => command === 'k').length, { timeout: 30_000 })
      .toBeGreaterThan(1);
    expect(sink.channels[2].every(Number.isNaN)).toBe(true);
    expect(compareWithKnown(sink.channels.slice(0, 2), emulator).worstErrorUv).toBeLessThan(0.25);
    expect([sink.gaps, sink.channels[0].some(Number.isNaN)]).toEqual([[], false]);
  });

  test('is let go, and the process lives, when a delivery throws', async () => {
    const emulator = headband();
    const { sink } = await record(emulator);
    sink.samples = () => {
      throw new Error('No room');
    };
    await expect.poll(() => sink.failures.join(), { timeout: 30_000 }).toMatch(/No room/);
    await expect.poll(() => emulator.bluetoothBindings.isStarted, { timeout: 30_000 }).toBe(false);
    expectNothingOpen(emulator);
  });

  test('that went away before the start is still reported', async () => {
    const emulator = headband();
    const connection = await quick.connect('', contextFor(emulator));
    emulator.unplug();
    const sink = collectingSink(4);
    connection.start(sink);
    expect(sink.failures).toEqual([]);
    await expect.poll(() => sink.failures.length).toBe(1);
    await connection.close();
    expectNothingOpen(emulator);
  });
});
