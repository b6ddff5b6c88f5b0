import { UserError } from '../../../src-shared/errors.ts';
import { say, stock } from '../../../src-shared/messages/message.ts';
import { endOf } from '../../../src-shared/signal/signal.ts';
import { periodOf, readWithin } from '../../../src-shared/signal/stream.ts';
import { eegViewOf } from '../../formats/eeg-view.ts';
import { openRecordingFile } from '../../formats/open.ts';
import type { RecordingFile } from '../../formats/recording-file.ts';
import type { Connection, Driver, SampleSink, SideSink } from '../driver.ts';
import { ticks } from '../none.ts';
import { pace } from '../pacer.ts';

function play(file: RecordingFile, speed: number): Connection {
  const eeg = eegViewOf(file);
  const { channels, sampleRateHz } = eeg;
  let position = 0;
  let gapIndex = 0;
  let stop: (() => void) | undefined;
  let sides: (SideSink | undefined)[] = [];
  const rewind = (): void => {
    position = gapIndex = 0;
  };

  const produce = (sink: SampleSink, wanted: number): number => {
    const gap = eeg.gaps.at(gapIndex);
    // A gap keeps its length on the sample clock, but nobody has to sit through it.
    if (gap?.startSample === position) {
      position = endOf(gap);
      gapIndex++;
      sink.lost(gap.sampleCount, gap.reason);
      return 0;
    }
    if (position === eeg.sampleCount) {
      rewind();
      sink.exhausted();
      return 0;
    }
    const span = {
      startSample: position,
      sampleCount: Math.min(wanted, (gap?.startSample ?? eeg.sampleCount) - position),
    };
    position = endOf(span);
    eeg.streams.forEach(({ runs }, at) => {
      for (const { block } of readWithin(runs, periodOf(span, sampleRateHz))) sides[at]?.samples(block);
    });
    sink.samples(channels.length > 0 ? eeg.read(span) : ticks(span.sampleCount));
    return span.sampleCount;
  };

  return {
    headset: {
      name: `Replay of ${file.name}`,
      channels,
      sampleRateHz,
      dataKind: file.dataKind === 'simulated' ? 'simulated' : 'replayed',
      speed,
      warnings: eeg.warnings,
    },
    start(sink) {
      sides = eeg.streams.map(({ header }) =>
        sink.stream?.({ ...header, source: `Replay of ${file.name}` }, true),
      );
      stop = pace(sampleRateHz, speed, sink, (wanted) => produce(sink, wanted));
    },
    rewind,
    close() {
      stop?.();
      return Promise.resolve(file.close());
    },
  };
}

export const replay: Driver = {
  id: 'replay',
  name: stock('Replay a file'),
  description: say`Plays a recording as if it were a headset.`,
  dataKind: 'replayed',
  asSensor: 'also',
  async connect(path, { speed }) {
    if (path === '') throw new UserError(say`Name the file to play, as in replay:recording.edf.`);
    const file = await openRecordingFile(path);
    try {
      return play(file, speed);
    } catch (error) {
      file.close();
      throw error;
    }
  },
};
