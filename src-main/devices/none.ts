import { NO_DEVICE } from '../../src-shared/api/types.ts';
import { say, stock } from '../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import type { Driver } from './driver.ts';
import { pace } from './pacer.ts';

const TICK_HZ = 250;

/** A block that only moves the clock on. A session without channels stores none of it. */
export const ticks = (count: number): SampleBlock => [new Float32Array(count)];

export const none: Driver = {
  id: NO_DEVICE,
  name: stock('No headset'),
  description: say`Runs a protocol and keeps its answers, without EEG.`,
  dataKind: 'measured',
  connect(_address, { speed }) {
    let stop: (() => void) | undefined;
    return Promise.resolve({
      // The speed is always 1, because a person is present even though no headset is.
      headset: {
        name: none.name,
        channels: [],
        sampleRateHz: TICK_HZ,
        dataKind: speed === 1 ? 'measured' : 'simulated',
        speed,
        warnings: [],
      },
      start(sink) {
        stop = pace(TICK_HZ, speed, sink, (count) => {
          sink.samples(ticks(count));
          return count;
        });
      },
      close: () => Promise.resolve(stop?.()),
    });
  },
};
