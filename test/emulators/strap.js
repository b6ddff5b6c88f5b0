// A chest strap behind emulated Bluetooth bindings: the Heart Rate service, and for a Polar H10 its ECG.
import { EmulatedBindings, mishapsOf } from './ble.js';
import { knownUv, runDeviceClock } from './known-signal.js';

const [SERVICE, CONTROL, DATA] = [0, 1, 2].map((digit) => `fb005c8${digit}02e7f3871cad8acd2d8df0c8`);
/** As measured on a real H10. */
const TRUE_RATE_HZ = 130.045;
export const FRAME_SAMPLES = 73;
/** The sensor's clock begins in 2019, counted from 2000. */
const ORIGIN_NS = 599_616_000_000_000_000n;

/** In 1/1024 s. */
export const knownInterval = (beat) => 820 + Math.round(60 * Math.sin(beat) + knownUv(0, beat, 7));

export function ecgFrame(number, valueAt = (sample) => knownUv(0, sample, 130), rateHz = TRUE_RATE_HZ) {
  const frame = Buffer.alloc(10 + 3 * FRAME_SAMPLES);
  frame.writeBigUInt64LE(ORIGIN_NS + BigInt(Math.round((1e9 * FRAME_SAMPLES * (number + 1)) / rateHz)), 1);
  for (let at = 0; at < FRAME_SAMPLES; at++)
    frame.writeIntLE(Math.round(valueAt(FRAME_SAMPLES * number + at)), 10 + 3 * at, 3);
  return frame;
}

function measurement(bpm, intervals) {
  return Buffer.from([
    intervals.length > 0 ? 0x10 : 0,
    bpm,
    ...intervals.flatMap((one) => [one & 0xff, one >> 8]),
  ]);
}

/** `status` is what a Polar answers to the start of its ECG. `requests` are the commands that it got, in hex. */
export function startStrap({
  speed = 1,
  isPolar = true,
  status = 0,
  bindings = new EmulatedBindings(),
  name = isPolar ? 'Polar H10 1A2B3C4D' : 'HRM-Dual:123',
} = {}) {
  let [isStreaming, beat, beatSec] = [false, 0, 0];
  const device = {
    id: `a09e1a00000${bindings.devices.length}`,
    name,
    isOn: true,
    service: '180d',
    characteristics: ['2a37', '2a38'],
    moreServices: { '180f': ['2a19'], ...(isPolar && { [SERVICE]: [CONTROL, DATA] }) },
    onRead: () => Buffer.from([64]),
    onRequest(uuid, bytes) {
      emulator.requests.push(bytes.toString('hex'));
      const isStart = uuid === CONTROL && bytes.toString('hex') === '02000001820001010e00';
      const code = isStart ? status : bytes[0] === 3 ? 0 : 5;
      if (code === 0) isStreaming = isStart;
      send(CONTROL, Buffer.from([0xf0, bytes[0], bytes[1], code, ...(code === 0 ? [0] : [])]));
    },
    onDisconnect: () => void (isStreaming = false),
  };
  bindings.devices.push(device);
  const stops = [
    runDeviceClock(
      TRUE_RATE_HZ / FRAME_SAMPLES,
      speed,
      (number) => isStreaming && send(DATA, ecgFrame(number)),
    ),
    runDeviceClock(1, speed, (second) => {
      const intervals = [];
      for (; beatSec + knownInterval(beat) / 1024 <= second + 1; beatSec += knownInterval(beat++) / 1024)
        intervals.push(knownInterval(beat));
      send('2a37', measurement(75, intervals));
    }),
  ];
  const { send, ...mishaps } = mishapsOf(bindings, device);
  const emulator = {
    deviceId: `strap:${name}`,
    kind: 'ecg',
    channels: ['ECG'],
    sampleRateHz: 130,
    toleranceUv: 0.5,
    offsetUv: 0,
    placeSec: 0,
    settings: {},
    bluetoothBindings: bindings,
    env: {},
    requests: [],
    stopByItself() {
      isStreaming = false;
      send(CONTROL, Buffer.from([1, 0]));
    },
    ...mishaps,
    close() {
      stops.forEach((stop) => stop());
      emulator.unplug();
    },
  };
  return emulator;
}
