import { randomInt } from 'node:crypto';
import { SYNTHETIC_MONTAGE, SyntheticEeg } from './synthetic-eeg.ts';
import type { Driver } from '../driver.ts';
import { pace } from '../pacer.ts';

export const simulator: Driver = {
  id: 'simulator',
  name: 'Simulator',
  description: 'Simulated signal on 14 channels, for practice.',
  dataKind: 'simulated',

  connect(_address, { speed, settings }) {
    const eeg = new SyntheticEeg(randomInt(2 ** 31), settings.mainsHz);
    let stop: (() => void) | undefined;
    return Promise.resolve({
      headset: { ...SYNTHETIC_MONTAGE, name: 'Simulator', dataKind: 'simulated', speed, warnings: [] },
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
