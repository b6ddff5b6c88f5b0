import { randomInt } from 'node:crypto';
import { say, stock } from '../../../src-shared/messages/message.ts';
import type { Driver } from '../driver.ts';
import { pace } from '../pacer.ts';
import { SYNTHETIC_MONTAGE, SyntheticEeg } from './synthetic-eeg.ts';
import { SyntheticHeart, simulatedHeaders } from './synthetic-heart.ts';

export const simulator: Driver = {
  id: 'simulator',
  name: stock('Simulator'),
  description: say`Simulated signal on 14 channels, with a heart, for practice.`,
  asSensor: 'also',
  dataKind: 'simulated',

  connect(_address, { speed, settings }) {
    const eeg = new SyntheticEeg(randomInt(2 ** 31), settings.mainsHz);
    const heart = new SyntheticHeart(randomInt(2 ** 31));
    let stop: (() => void) | undefined;
    return Promise.resolve({
      headset: { ...SYNTHETIC_MONTAGE, name: stock('Simulator'), dataKind: 'simulated', speed, warnings: [] },
      imagine: (mood) => void (heart.mood = mood),
      start(sink) {
        const sides = simulatedHeaders(simulator.name).map((header) => sink.stream?.(header, true));
        let total = 0;
        stop = pace(SYNTHETIC_MONTAGE.sampleRateHz, speed, sink, (sampleCount) => {
          heart.until((total += sampleCount) / SYNTHETIC_MONTAGE.sampleRateHz).forEach((block, at) => {
            if (block[0].length > 0) sides[at]?.samples(block);
          });
          sink.samples(eeg.next(sampleCount));
          return sampleCount;
        });
      },
      close: () => Promise.resolve(stop?.()),
    });
  },
};
