import { randomInt } from 'node:crypto';
import { say, stock } from '../../../src-shared/messages/message.ts';
import type { Driver } from '../driver.ts';
import { pace } from '../pacer.ts';
import { SYNTHETIC_MONTAGE, SyntheticEeg } from './synthetic-eeg.ts';

export const simulator: Driver = {
  id: 'simulator',
  name: stock('Simulator'),
  description: say`Simulated signal on 14 channels, for practice.`,
  dataKind: 'simulated',

  connect(_address, { speed, settings }) {
    const eeg = new SyntheticEeg(randomInt(2 ** 31), settings.mainsHz);
    let stop: (() => void) | undefined;
    return Promise.resolve({
      headset: { ...SYNTHETIC_MONTAGE, name: stock('Simulator'), dataKind: 'simulated', speed, warnings: [] },
      start(sink) {
        stop = pace(SYNTHETIC_MONTAGE.sampleRateHz, speed, sink, (sampleCount) => {
          sink.samples(eeg.next(sampleCount));
          return sampleCount;
        });
      },
      close: () => Promise.resolve(stop?.()),
    });
  },
};
