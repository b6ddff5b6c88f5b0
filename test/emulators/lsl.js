// An amplifier's program, a stimulus program and a recording program, each as pylsl with the real liblsl.
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { knownUv, runCapture, runDeviceClock } from './known-signal.js';
import { lslEnv } from './lsl-env.js';
import { startPeer } from './lsl-peer.js';

export { confineLsl } from './lsl-env.js';

const RATE_HZ = 256;
const CHUNK_SAMPLES = 8;
const ELECTRODES = ['Fp1', 'Fp2', 'F3', 'F4', 'T7', 'T8', 'O1', 'O2'];
const METADATA = [
  { label: 'Counter', type: 'Misc' },
  ...['FP1', 'EEG Fp2', 'F3', 'F4', 'T3', 'T4', 'O1', 'O2'].map((label) => ({
    label,
    type: 'EEG',
    unit: 'volts',
  })),
];

/** Stamps follow the device's clock, so above speed 1 they run ahead. `unixTime` counts them from 1970. */
export async function startLsl({
  speed = 1,
  report,
  name = 'Test amplifier',
  unixTime = false,
  asEcg = false,
} = {}) {
  const peer = await startPeer();
  // As with pylsl's default, the source id is new at each start.
  const captured = report?.capture.frames.find(({ channel }) => channel === 'stream').json;
  const described = captured
    ? {
        ...captured,
        channels: captured.entries.map(({ scale, ...entry }) => ({ ...entry, scaling_factor: scale })),
        format: 'double64',
      }
    : asEcg
      ? { type: 'ECG', channels: [{ name: 'Lead', unit: 'microvolts' }], rateHz: RATE_HZ }
      : { channels: METADATA, rateHz: RATE_HZ };
  const open = () => peer.openOutlet({ name, ...described, sourceId: randomUUID() });
  let outlet = await open();
  let isMuted = false;
  let due = [];

  const startMs = performance.now();
  const originSec = unixTime ? Date.now() / 1000 : peer.stampAt(startMs);
  const send = () => {
    const samples = due;
    due = [];
    const values = new Float32Array(samples.length * METADATA.length);
    samples.forEach((sample, row) => {
      values[row * METADATA.length] = sample;
      for (let channel = 0; channel < ELECTRODES.length; channel++)
        values[row * METADATA.length + 1 + channel] = knownUv(channel, sample, RATE_HZ) / 1e6;
    });
    outlet?.pushPacked(
      asEcg ? Float32Array.from(samples, (sample) => knownUv(0, sample, RATE_HZ)) : values,
      samples.map((sample) => originSec + (sample + 1) / RATE_HZ),
    );
  };
  let shiftSec;
  const play = (_channel, rows) => {
    shiftSec ??= peer.stampAt(performance.now()) - rows.at(-1)[0];
    outlet?.push(
      rows.map((row) => row.slice(1)),
      rows.map(([stampSec]) => stampSec + shiftSec),
    );
  };
  const stopClock = report
    ? runCapture(report, speed, () => true, play)
    : runDeviceClock(RATE_HZ / CHUNK_SAMPLES, speed, (chunk) => {
        if (isMuted || !outlet) return;
        if (due.length === 0) queueMicrotask(send);
        for (let i = 0; i < CHUNK_SAMPLES; i++) due.push(chunk * CHUNK_SAMPLES + i);
      });

  return {
    deviceId: `lsl:${name}@${hostname()}`,
    ...(asEcg ? { kind: 'ecg', channels: ['Lead'] } : { channels: ELECTRODES }),
    sampleRateHz: RATE_HZ,
    toleranceUv: 1e-4,
    offsetUv: 0,
    placeSec: 0,
    settings: {},
    env: lslEnv(),
    /** When a sample was measured, on `performance.now`. */
    measuredMs: (sample) => startMs + (1000 * (sample + 1)) / RATE_HZ / speed,
    mute: () => void (isMuted = true),
    unmute: () => void (isMuted = false),
    async unplug() {
      const closing = outlet?.close();
      outlet = null;
      await closing;
    },
    async plugIn() {
      outlet ??= await open();
    },
    async close() {
      stopClock();
      outlet = null;
      await peer.close();
    },
  };
}

/** A marker is lost if nobody listens, so wait until `hasInlet()` resolves to true. */
export async function startMarkerOutlet(name = 'Test markers') {
  const peer = await startPeer();
  const outlet = await peer.openOutlet({ name, type: 'Markers', rateHz: 0, format: 'string' });
  return {
    name,
    push: (text, atMs = performance.now()) => void outlet.push([[text]], [peer.stampAt(atMs)]),
    hasInlet: outlet.hasInlet,
    close: peer.close,
  };
}

/** Keeps looking for Stillwave's stream. `markers` fills with `{ text, atMs }` while `stream` is not null. */
export async function startMarkerInlet() {
  const peer = await startPeer();
  return Object.assign(await peer.collect('Stillwave'), { close: peer.close });
}
