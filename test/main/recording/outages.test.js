// The recorder against a scripted headset, on a clock that the test turns.
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { Recorder } from '../../../src-main/recording/recorder.ts';
import { closeInterrupted } from '../../../src-main/recording/recovery.ts';
import { readSession } from '../../../src-main/store/sessions.ts';
import { FREE_RECORDING } from '../../../src-shared/study/protocol/protocol.ts';
import { testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { storedSamples } from '../../support/stored.js';

const sleep = vi.hoisted(() => ({ totalMs: 0 }));
vi.mock('../../../src-main/devices/host-clock.ts', () => ({
  sleptMs: () => sleep.totalMs,
  hostNowMs: () => performance.now() + sleep.totalMs,
}));
vi.mock('node:timers/promises', () => ({
  setTimeout: (delayMs) => new Promise((resolve) => setTimeout(resolve, delayMs)),
}));

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const RATE_HZ = 100;
const PACKET_SAMPLES = 10;
const timed = (name) => ({ kind: 'timed', name, title: name, durationSec: 15, instruction: '' });
const PROTOCOL = { ...FREE_RECORDING, id: 'two-phases', steps: [timed('first'), timed('second')] };
const pass = (sec) => vi.advanceTimersByTimeAsync(1000 * sec);

/** Each sample is its own number on the headset's clock. */
function scriptedHeadset({ drift = 0, burstPackets = 1 } = {}) {
  const nowMs = () => performance.now() + sleep.totalMs;
  const startMs = nowMs();
  const device = { isMuted: false, isAway: false, channels: ['Cz'], openCount: 0, sink: null };
  device.sampleNow = () => ((nowMs() - startMs) / 1000) * RATE_HZ * (1 + drift);
  device.open = async () => {
    if (device.isAway) throw new Error('It is switched off.');
    device.openCount++;
    let timer;
    return {
      headset: {
        name: 'Scripted',
        channels: device.channels,
        sampleRateHz: RATE_HZ,
        dataKind: 'measured',
        speed: 1,
        warnings: [],
      },
      start(sink) {
        device.sink = sink;
        let next = Math.ceil(device.sampleNow());
        timer = setInterval(() => {
          if (device.sampleNow() - next < burstPackets * PACKET_SAMPLES) return;
          for (; next + PACKET_SAMPLES <= device.sampleNow(); next += PACKET_SAMPLES) {
            if (device.isMuted) sink.lost(PACKET_SAMPLES, 'Packets were lost');
            else sink.samples([Float32Array.from({ length: PACKET_SAMPLES }, (_, i) => next + i)]);
          }
        }, 20);
      },
      close: async () => clearInterval(timer),
    };
  };
  return device;
}

async function recording(protocol = PROTOCOL, options = {}) {
  const folder = temporaryFolder();
  const db = testDatabase(folder);
  db.pragma('synchronous = OFF');
  const device = scriptedHeadset(options);
  const open = () => {
    const made = new Recorder(
      { db, folder },
      () => device.open,
      () => {},
    );
    onTestFinished(() => made.close());
    return made;
  };
  const recorder = open();
  await recorder.connect({ id: 'scripted', speed: 1 });
  await pass(10.05);
  const id = recorder.start({ participant: 'P01', protocol, severeFrom: 26 });
  const session = () => readSession(db, id);
  /** How far each stored sample is from its true place. */
  const shifts = () => {
    const [values] = storedSamples(folder, id);
    return [...new Set(Array.from(values, (value, sample) => value - values[0] - sample))].filter(
      (shift) => !Number.isNaN(shift),
    );
  };
  return { recorder, device, session, shifts, db, id, open, folder };
}

const phasesOf = (session) =>
  session.phases.map(({ name, sampleCount, complete }) => [name, complete ? sampleCount : 'cut']);

test('two seconds of silence pause the protocol, and the phase is repeated whole when the signal is back', async () => {
  const { recorder, device, session, shifts } = await recording();
  await pass(5);
  device.isMuted = true;
  await pass(1.8);
  expect(recorder.status.outage).toBeNull();
  await pass(0.4);
  expect(recorder.status).toMatchObject({
    outage: { isFinal: false },
    visit: { isBroken: true, state: { status: 'paused' } },
  });
  expect(() => recorder.command({ type: 'resume' })).toThrow('There is no signal yet');

  await pass(0.8);
  device.isMuted = false;
  await pass(1);
  expect(recorder.status).toMatchObject({
    outage: null,
    visit: { isBroken: true, state: { status: 'paused' } },
  });
  recorder.command({ type: 'resume' });
  await pass(31);
  expect(phasesOf(session())).toEqual([
    ['first', 'cut'],
    ['first', 1500],
    ['second', 1500],
  ]);
  expect(session().gaps).toEqual([{ startSample: 500, sampleCount: 300, reason: 'Packets were lost' }]);
  expect([shifts(), device.openCount]).toEqual([[0], 1]);
});

test('a short loss is one gap, and the phase goes on', async () => {
  const { device, session } = await recording();
  await pass(5);
  device.isMuted = true;
  await pass(0.5);
  device.isMuted = false;
  await pass(30);
  expect(phasesOf(session())).toEqual([
    ['first', 1500],
    ['second', 1500],
  ]);
  expect(session().gaps).toMatchObject([{ sampleCount: 50 }]);
});

test.each([
  [
    'is unplugged',
    (device) => device.sink.failed(new Error('The port is gone')),
    'The headset was disconnected',
  ],
  ['stays connected but silent', (device) => (device.isMuted = true), 'No signal from the headset'],
])('a headset that %s is reconnected, and later samples keep their place', async (_, fail, reason) => {
  const { recorder, device, session, shifts } = await recording(FREE_RECORDING, { drift: 0.007 });
  await pass(30);
  device.isAway = true;
  fail(device);
  await pass(120);
  expect(recorder.status.outage.cause).toBe('It is switched off.');
  device.isAway = device.isMuted = false;
  await pass(5);
  expect(recorder.status.outage).toBeNull();
  expect(session().gaps).toMatchObject([{ reason }]);
  expect(Math.max(...shifts().map(Math.abs))).toBeLessThan(PACKET_SAMPLES);
});

test('a headset that comes back with other electrodes is not joined to the session', async () => {
  const { recorder, device } = await recording();
  device.channels = ['Fz'];
  device.sink.failed(new Error('Gone'));
  await pass(3);
  expect(recorder.status.outage.cause).toMatch(/gives 1 measured channel at 100 Hz \(Fz\).*needs .*\(Cz\)/);
  await expect(recorder.connect({ id: 'spare', speed: 1 })).rejects.toThrow('the session needs');
  device.channels = ['Cz'];
  await recorder.connect({ id: 'spare', speed: 1 });
  await pass(3);
  expect(recorder.status).toMatchObject({ outage: null, visit: { sessionId: 1 } });
  await expect(recorder.connect({ id: 'third', speed: 1 })).rejects.toThrow('is being recorded');
});

test.each([600, 8 * 3600])('a sleep of %i s becomes a gap of that length', async (sleptSec) => {
  const { recorder, session } = await recording();
  await pass(5);
  sleep.totalMs += 1000 * sleptSec;
  await pass(2);
  expect(session().gaps).toMatchObject([{ reason: 'The computer slept' }]);
  expect(session().gaps[0].sampleCount / RATE_HZ).toBeCloseTo(sleptSec, 0);
  expect(recorder.status).toMatchObject({ outage: null, visit: { isBroken: true } });
});

test('a session that is stopped in an outage ends with it, and holds the markers set in it', async () => {
  const { recorder, device, session } = await recording();
  await pass(5);
  device.isMuted = true;
  await pass(3);
  recorder.command({ type: 'mark', text: 'Took it off' });
  await pass(1);
  recorder.command({ type: 'stop' });
  expect(session().sampleCount / RATE_HZ).toBeCloseTo(9, 0);
  expect(session().annotations.at(-1).startSample / RATE_HZ).toBeCloseTo(8, 0);
});

test.each([-0.007, 0.007])(
  'markers stay within a packet for an hour, through bursts and a drift of %f',
  async (drift) => {
    const { recorder, device, session, folder } = await recording(FREE_RECORDING, { drift, burstPackets: 5 });
    const trueSamples = [];
    for (let minute = 0; minute < 60; minute++) {
      vi.advanceTimersByTime(60_037);
      trueSamples.push(device.sampleNow());
      recorder.command({ type: 'mark', text: 'Now' });
    }
    const [[firstSample]] = storedSamples(folder, 1);
    const errors = session().annotations.map(({ startSample }, index) =>
      Math.abs(firstSample + startSample - trueSamples[index]),
    );
    expect(errors).toHaveLength(60);
    expect(Math.max(...errors)).toBeLessThan(PACKET_SAMPLES);
    expect(session().gaps).toEqual([]);
  },
);

test('an interrupted session resumes before its headset is back, with the time between as a gap', async () => {
  const { recorder, device, session, shifts, id, open } = await recording();
  await pass(20);
  await recorder.close();
  expect(session().status).toBe('interrupted');
  await pass(90);

  device.isAway = true;
  const second = open();
  second.resume(id, 26);
  await pass(10);
  expect(second.status).toMatchObject({
    outage: { cause: 'It is switched off.' },
    visit: { isBroken: true },
  });
  device.isAway = false;
  await pass(2);
  second.command({ type: 'resume' });
  await pass(16);
  expect(session().status).toBe('complete');
  expect(phasesOf(session())).toEqual([
    ['first', 1500],
    ['second', 'cut'],
    ['second', 1500],
  ]);
  expect(Math.max(...shifts().map(Math.abs))).toBeLessThan(PACKET_SAMPLES);
});

test('a closed session keeps everything, and cannot be resumed', async () => {
  const { recorder, session, db, id, open } = await recording();
  await pass(20);
  await recorder.close();
  const { phases, sampleCount } = session();
  closeInterrupted(db, id);
  expect(session()).toMatchObject({ status: 'stopped', phases, sampleCount });
  expect(() => open().resume(id, 26)).toThrow('is stopped, not interrupted');
});
