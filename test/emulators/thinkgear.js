// A NeuroSky ThinkGear headset.
import { setTimeout as sleep } from 'node:timers/promises';
import { knownUv, runCapture, runDeviceClock } from './known-signal.js';
import { openPty } from './pty.js';

const STEP_UV = (1.8 / 4096 / 2000) * 1e6;
const BAUD_RATES = { dongle: 115_200, toy: 9600 };

export function thinkGearPacket(payload) {
  const total = payload.reduce((a, b) => a + b, 0);
  return Buffer.from([0xaa, 0xaa, payload.length, ...payload, 255 - (total % 256)]);
}

export const rawPacket = (count) => thinkGearPacket([0x80, 2, (count >> 8) & 255, count & 255]);

export const summaryPacket = (poorSignal) =>
  thinkGearPacket([2, poorSignal, 0x83, 24, ...Array.from({ length: 24 }, (_, i) => 7 * i), 4, 50, 5, 60]);

/**
 * `link` is `bluetooth`, where any baud rate will do, or one that gives noise at all but its own: the RF
 * `dongle` or a `toy` that sends only summaries. The result's `headset` can be read and changed: `isOn`,
 * `poorSignal`, and `received`, the bytes that the computer sent.
 */
export async function startThinkGear({ speed = 1, report, link = 'bluetooth' } = {}) {
  const headset = { isOn: true, poorSignal: 0, received: [] };
  let dongle = link === 'dongle' ? 'standby' : null;
  let isUnderstood = link === 'bluetooth';
  let isClosed = false;

  const pty = await openPty((bytes) => {
    headset.received.push(...bytes);
    if (!dongle || !isUnderstood) return;
    if (bytes.includes(0xc1)) dongle = 'standby';
    if (bytes.includes(0xc2) && dongle === 'standby') dongle = 'searching';
  });
  const send = (packet) => pty.send(isUnderstood ? packet : packet.map((byte) => byte & 0x78));

  async function followBaudRate() {
    while (!isClosed && link !== 'bluetooth') {
      isUnderstood = (await pty.baudRate().catch(() => 0)) === BAUD_RATES[link];
      await sleep(50);
    }
  }
  const following = followBaudRate();

  function runDongle(sample) {
    if (dongle === 'searching' && headset.isOn) {
      dongle = 'connected';
      send(thinkGearPacket([0xd0, 2, 0x12, 0x34]));
    } else if (dongle === 'connected' && !headset.isOn) {
      dongle = 'standby';
      send(thinkGearPacket([0xd2, 2, 0x12, 0x34]));
    } else if (dongle !== 'connected' && sample % 256 === 0)
      send(thinkGearPacket([0xd4, 1, dongle === 'searching' ? 1 : 0]));
  }

  const stopClock = report
    ? runCapture(
        report,
        speed,
        () => true,
        (channel, bytes) => channel === 'received' && send(bytes),
      )
    : runDeviceClock(512, speed, (sample) => {
        if (dongle) runDongle(sample);
        if (!headset.isOn || (dongle && dongle !== 'connected')) return;
        if (link !== 'toy') send(rawPacket(Math.round(knownUv(0, sample, 512) / STEP_UV)));
        if (sample % 512 === 511) send(summaryPacket(headset.poorSignal));
      });

  return {
    deviceId: `thinkgear:${pty.path}`,
    path: pty.path,
    channels: ['Fp1'],
    sampleRateHz: 512,
    toleranceUv: STEP_UV,
    offsetUv: 0,
    // With no counter, a long loss is only as exact as the times of arrival.
    placeSec: 0.1,
    settings: {},
    env: {},
    headset,
    mute: pty.mute,
    unmute: pty.unmute,
    unplug: pty.unplug,
    plugIn: pty.plugIn,
    async close() {
      isClosed = true;
      stopClock();
      await following;
      await pty.close();
    },
  };
}
