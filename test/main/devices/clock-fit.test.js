import { expect, test } from 'vitest';
import { ClockFit } from '../../../src-main/devices/clock-fit.ts';
import { seededRandom } from '../../../src-shared/random.ts';

test.each([
  ['a Muse that runs slow, with radio jitter', 256, 12, -0.007, 1, 30],
  ['a Muse that runs fast, with radio jitter', 256, 12, 0.007, 1, 30],
  ['a Cyton that runs slow, in half-second bursts', 250, 1, -0.007, 500, 0],
  ['a Cyton that runs fast, with jitter', 250, 1, 0.007, 1, 15],
])(
  'a moment is placed within one packet for an hour: %s',
  (_, rateHz, perPacket, drift, burstMs, jitterMs) => {
    const random = seededRandom(1);
    const fit = new ClockFit(rateHz);
    const msPerSample = 1000 / rateHz / (1 + drift);
    let [arrivalMs, worst] = [0, 0];
    for (let sample = perPacket; sample < 3600 * rateHz; sample += perPacket) {
      const dueMs = Math.max(
        arrivalMs,
        Math.ceil((sample * msPerSample + jitterMs * random()) / burstMs) * burstMs,
      );
      const momentMs = arrivalMs + (dueMs - arrivalMs) * random();
      // The first seconds go by while the electrodes are checked.
      if (momentMs > 10_000)
        worst = Math.max(worst, Math.abs(fit.sampleAt(momentMs) - momentMs / msPerSample));
      fit.add(sample, (arrivalMs = dueMs));
    }
    expect(worst).toBeLessThan(perPacket);
  },
);
