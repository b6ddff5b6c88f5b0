// A Muse headband behind emulated Bluetooth bindings. It lives in the process of the driver.
import { EmulatedBindings, mishapsOf } from './ble.js';
import { runCapture, runDeviceClock } from './known-signal.js';
import {
  ATHENA_STEP_UV,
  athenaBattery,
  athenaBlock,
  athenaEeg,
  athenaOptics,
  athenaPacket,
  classicMotion,
  classicPulse,
  CLASSIC_STEP_UV,
  classicEeg,
  classicTelemetry,
  RATE_HZ,
  replyFragments,
  uuidOf,
} from './muse-packets.js';

const CONTROL = uuidOf(0x01);

/** The numbers of a slower sensor's packets that fall within one of the EEG. */
function dueBy(number, packetRateHz, eegSamples) {
  const [from, to] = [number, number + 1].map((one) =>
    Math.floor((one * eegSamples * packetRateHz) / RATE_HZ),
  );
  return Array.from({ length: to - from }, (_, at) => from + at);
}

const MODELS = {
  classic: {
    name: 'Muse-1A2B',
    characteristics: [0x01, 0x03, 0x04, 0x05, 0x06, 0x07, 0x09, 0x0a, 0x0b, 0x0f, 0x10, 0x11],
    toleranceUv: CLASSIC_STEP_UV,
    samplesPerPacket: 12,
    commands: ['v1', 's', 'h', 'p21', 'p51', 'd', 'k'],
    starts: (commands) => commands.at(-1) === 'd',
    play(number, send, { batteryPercent, silentChannels, preset }) {
      for (const packet of dueBy(number, 52 / 3, 12)) {
        send(0x0a, classicMotion(packet, [0, -8192, 16384]));
        send(0x09, classicMotion(packet, [1000, 0, -1000]));
      }
      for (const packet of preset === 'p51' ? dueBy(number, 64 / 6, 12) : [])
        for (const channel of [0, 1, 2]) send(0x0f + channel, classicPulse(channel, packet));
      // The counter begins near its end, so that it soon wraps.
      for (const channel of [3, 2, 0, 1])
        if (!silentChannels.has(channel)) send(0x03 + channel, classicEeg(channel, number, 65500 + number));
      if (number % 20 === 0) send(0x0b, classicTelemetry(number / 20, batteryPercent));
    },
  },
  athena: {
    name: 'MuseS-3C4D',
    characteristics: [0x01, 0x13, 0x14],
    toleranceUv: ATHENA_STEP_UV,
    samplesPerPacket: 16,
    commands: ['v6', 's', 'h', 'p21', 'p1035', 'dc001', 'L1'],
    starts: (commands) => commands.slice(-2).join() === 'dc001,dc001',
    play(number, send, { batteryPercent, preset }) {
      const blocks = [0, 1, 2, 3].map((i) => athenaEeg(4 * number + i));
      blocks.splice(number % 5, 0, athenaBlock(0x47, number, Buffer.alloc(36, 0x11)));
      if (preset === 'p1035') send(0x13, athenaPacket(number, dueBy(number, 64 / 3, 16).map(athenaOptics)));
      if (number % 16 === 0) blocks.push(athenaBattery(number / 16, batteryPercent));
      send(0x13, athenaPacket(number, blocks));
    },
  },
};

/**
 * `model` is `classic` or `athena`. `without` lists the numbers of characteristics to leave out, and `refuses` the
 * commands to answer with an error. Headbands that are given the same `bindings` are in one room.
 * Beyond the driver contract, it has `commands` (all that it received), and `batteryPercent` and, for classic
 * firmware, `silentChannels` to change.
 */
export function startMuse({
  speed = 1,
  report,
  model = report?.capture.frames.some(({ channel }) => channel === uuidOf(0x13)) ? 'athena' : 'classic',
  library = 'auto',
  name = MODELS[model].name,
  without = [],
  refuses = [],
  bindings = new EmulatedBindings(),
} = {}) {
  const firmware = MODELS[model];
  let [isStreaming, hasPreset] = [false, false];
  const send = (number, bytes) => notify(uuidOf(number), bytes);

  function obey(command) {
    emulator.commands.push(command);
    if (!firmware.commands.includes(command) || refuses.includes(command)) return { rc: 255 };
    if (command === 'h') isStreaming = false;
    if (command.startsWith('p')) [hasPreset, emulator.preset] = [true, command];
    if (hasPreset && firmware.starts(emulator.commands)) isStreaming = true;
    if (command === 's') return { hn: name, sn: '1031-0000', bp: Math.round(emulator.batteryPercent), rc: 0 };
    if (command.startsWith('v')) return { ap: 'headset', hw: '2.1', fw: '1.2.13', pv: 1, rc: 0 };
    return command === 'L1' ? null : { rc: 0 };
  }

  const device = {
    id: `0055dab0000${bindings.devices.length}`,
    name,
    isOn: true,
    service: 'fe8d',
    characteristics: firmware.characteristics.filter((number) => !without.includes(number)).map(uuidOf),
    onWrite(uuid, bytes) {
      if (uuid !== CONTROL || bytes[0] !== bytes.length - 1 || bytes.at(-1) !== 0x0a) return;
      const reply = obey(bytes.toString('ascii', 1, bytes.length - 1));
      if (reply) for (const fragment of replyFragments(reply)) send(0x01, fragment);
    },
    onDisconnect() {
      isStreaming = hasPreset = false;
    },
  };
  bindings.devices.push(device);

  const stopClock = report
    ? runCapture(
        report,
        speed,
        () => isStreaming,
        (uuid, bytes) => bindings.send(device, uuid, bytes),
      )
    : runDeviceClock(RATE_HZ / firmware.samplesPerPacket, speed, (number) => {
        if (isStreaming) firmware.play(number, send, emulator);
      });

  const { send: notify, ...mishaps } = mishapsOf(bindings, device);
  const emulator = {
    deviceId: `muse:${name}`,
    channels: ['TP9', 'AF7', 'AF8', 'TP10'],
    sampleRateHz: RATE_HZ,
    toleranceUv: firmware.toleranceUv,
    offsetUv: 0,
    placeSec: 0,
    settings: { bluetoothLibrary: library },
    bluetoothBindings: bindings,
    env: {},
    commands: [],
    batteryPercent: 81.5,
    silentChannels: new Set(),
    ...mishaps,
    close() {
      stopClock();
      emulator.unplug();
    },
  };
  return emulator;
}
