// An hour of two sensors on a stand-in clock, through the real decoders, clock fits and store.
import { expect, test } from 'vitest';
import { IntervalFeed } from '../../../src-main/devices/beat-feeds.ts';
import { ClockFit } from '../../../src-main/devices/clock-fit.ts';
import { ecgDecoder } from '../../../src-main/devices/strap/polar.ts';
import { SideStreams } from '../../../src-main/recording/side-streams.ts';
import { Visit } from '../../../src-main/recording/visit.ts';
import { openInMemory } from '../../../src-main/store/connection.ts';
import { readHeader } from '../../../src-main/store/sessions.ts';
import { readStreams } from '../../../src-main/store/streams.ts';
import { beatsOf } from '../../../src-shared/heart/beats.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { ALL_TIME, intervalsHeader, secAt } from '../../../src-shared/signal/stream.ts';
import { FREE_RECORDING } from '../../../src-shared/study/protocol/protocol.ts';
import { ecgFrame, FRAME_SAMPLES, knownInterval } from '../../emulators/strap.js';

const HOUR_SEC = 3600;

test.each([200, -200])(
  'streams stay within 20 ms over an hour with clocks %i ppm off each way, jitter and losses',
  (ppm) => {
    const random = seededRandom(1000 + ppm);
    const [eegHz, ecgHz] = [256 * (1 + ppm / 1e6), 130 * (1 - ppm / 1e6)];
    const db = openInMemory(1);
    const headset = {
      name: 'Test',
      channels: [],
      sampleRateHz: 256,
      dataKind: 'measured',
      speed: 1,
      warnings: [],
    };
    const visit = Visit.begin(
      db,
      headset,
      { id: 'test', speed: 1 },
      { participant: 'P01', protocol: FREE_RECORDING, severeFrom: 25 },
    );
    const clock = new ClockFit(256);
    let position = 0;
    const sides = new SideStreams((arrival) =>
      visit.addStream(arrival, clock.sampleAt(arrival.atMs) - position - 1),
    );
    const addFrame = ecgDecoder(
      sides.open({ kind: 'ecg', channels: ['ECG'], unit: '', sampleRateHz: 130, source: 'Test' }, false),
    );
    const intervals = new IntervalFeed(sides.open(intervalsHeader('Test'), false));

    const events = [];
    /** Up to 60 ms late, with a burst now and then. One packet in fifty is lost, and all for half a minute. */
    const send = (rateHz, lossShare, outageSec, deliver) => {
      for (let number = 0, lastMs = 0; number < HOUR_SEC * rateHz; number++) {
        const sec = (number + 1) / rateHz;
        lastMs = Math.max(lastMs, 1000 * sec + 60 * random() + (random() < 0.01 ? 400 : 0));
        if (random() >= lossShare && !(sec > outageSec && sec < outageSec + 30))
          events.push([lastMs, number, deliver]);
      }
    };
    send(eegHz / 12, 0.02, 1000, (number, atMs) => {
      if (12 * number > position) visit.addSamples([new Float32Array(12 * number - position)]);
      clock.add((position = 12 * number + 12), atMs);
      visit.addSamples([new Float32Array(12)]);
    });
    send(ecgHz / FRAME_SAMPLES, 0.02, 2000, (number, atMs) => {
      addFrame(
        ecgFrame(number, (sample) => sample, 130),
        atMs,
      );
      visit.commit();
    });
    const beatsSec = [0];
    while (beatsSec.at(-1) < HOUR_SEC) beatsSec.push(beatsSec.at(-1) + knownInterval(beatsSec.length) / 1024);
    const bySecond = Map.groupBy([...beatsSec.keys()].slice(1), (beat) => Math.floor(beatsSec[beat]));
    send(1, 0.02, 2000, (second, atMs) =>
      intervals.add(
        (bySecond.get(second) ?? []).map((beat) => knownInterval(beat) / 1.024),
        atMs,
      ),
    );
    for (const [atMs, number, deliver] of events.sort((a, b) => a[0] - b[0])) deliver(number, atMs);
    visit.commit();

    const signals = readStreams(db, readHeader(db, 1), ALL_TIME);
    const onSession = (trueSec) => (trueSec * eegHz - 1) / 256;
    let [worstSec, count] = [0, 0];
    for (const run of signals.find(({ header }) => header.kind === 'ecg').runs)
      run.block[0].forEach((sample, at) => {
        if (Number.isNaN(sample)) return;
        worstSec = Math.max(worstSec, Math.abs(secAt(run, at) - onSession((sample + 1) / ecgHz)));
        count++;
      });
    expect(count).toBeGreaterThan(0.96 * 130 * HOUR_SEC);
    expect(worstSec).toBeLessThan(0.02);

    // A strap sends no time. Its beats are known by their intervals, which occur in no other order.
    const { stretches } = beatsOf(signals.filter(({ header }) => header.kind === 'intervals'));
    const errorsSec = stretches
      .filter((own) => own.length > 8)
      .flatMap((own) => {
        const fits = (beat) =>
          [1, 2, 3, 4].every(
            (at) => Math.abs(own[at + 1] - own[at] - knownInterval(beat + at + 1) / 1024) < 0.0004,
          );
        const near = Math.round(beatsSec.findIndex((sec) => sec > own[0]));
        const first = [-3, -2, -1, 0, 1, 2].map((by) => near + by).find(fits);
        return first === undefined ? [] : Math.abs(own[0] - onSession(beatsSec[first]));
      });
    expect(errorsSec.length).toBeGreaterThan(30);
    expect(Math.max(...errorsSec)).toBeLessThan(1);
  },
);
