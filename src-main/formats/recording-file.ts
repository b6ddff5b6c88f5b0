import { UserError } from '../../src-shared/errors.ts';
import type { Montage, SampleBlock, Span } from '../../src-shared/signal/signal.ts';
import type { DataKind, Gap } from '../../src-shared/study/session.ts';

export interface FileChannel {
  name: string;
  /** The values of `eeg` channels are microvolts. Others keep the file's unit. */
  kind: 'eeg' | 'other';
  unit: string;
  sampleRateHz: number;
  /** Stored samples, without gaps. */
  sampleCount: number;
}

export interface Interval {
  onsetSec: number;
  durationSec: number;
}

/** An open recording, read piece by piece. It exposes nothing that could name a person. */
export interface RecordingFile {
  name: string;
  format: string;
  /** ISO 8601, without a zone where the file gives a local time. Null if it gives none that can be believed. */
  startedAt: string | null;
  /** Only where the file shows that its signal is not a person's own. */
  dataKind?: DataKind;
  channels: FileChannel[];
  annotations: (Interval & { text: string })[];
  /** In time order. Onsets here and above count from the first sample, earlier gaps included. */
  gaps: Interval[];
  warnings: string[];
  /** Stored samples of channels that share a rate. `span` must lie within them. A missing value is NaN. */
  read(channelIndices: readonly number[], span: Span): Float64Array[];
  close(): void;
}

/** A file's electrodes on one sample clock, on which gaps take up their time. */
export interface EegView extends Montage {
  sampleCount: number;
  gaps: Gap[];
  /** NaN within gaps. */
  read(span: Span): SampleBlock;
}

export function eegViewOf(file: RecordingFile): EegView {
  const electrodes = file.channels.flatMap((channel, index) =>
    channel.kind === 'eeg' ? { ...channel, index } : [],
  );
  if (electrodes.length === 0 || electrodes[0].sampleCount === 0)
    throw new UserError(`${file.name}: it holds no EEG samples.`);
  const { sampleRateHz, sampleCount: storedCount } = electrodes[0];
  if (electrodes.some((channel) => channel.sampleRateHz !== sampleRateHz)) {
    throw new UserError(`${file.name}: its EEG channels have different sample rates.`);
  }

  const gaps: Gap[] = [];
  const pieces: { startSample: number; firstStored: number }[] = [{ startSample: 0, firstStored: 0 }];
  let lostSec = 0;
  let lostCount = 0;
  for (const { onsetSec, durationSec } of file.gaps) {
    const firstStored = Math.round((onsetSec - lostSec) * sampleRateHz);
    const sampleCount = Math.round(durationSec * sampleRateHz);
    gaps.push({ startSample: firstStored + lostCount, sampleCount, reason: 'Gap in the file' });
    lostSec += durationSec;
    lostCount += sampleCount;
    pieces.push({ startSample: firstStored + lostCount, firstStored });
  }

  return {
    channels: electrodes.map(({ name }) => name),
    sampleRateHz,
    sampleCount: storedCount + lostCount,
    gaps,
    read({ startSample, sampleCount }) {
      const block = electrodes.map(() => new Float32Array(sampleCount).fill(NaN));
      pieces.forEach((piece, index) => {
        const length = (pieces.at(index + 1)?.firstStored ?? storedCount) - piece.firstStored;
        const from = Math.max(startSample, piece.startSample);
        const count = Math.min(startSample + sampleCount, piece.startSample + length) - from;
        if (count <= 0) return;
        const stored = { startSample: piece.firstStored + from - piece.startSample, sampleCount: count };
        file
          .read(
            electrodes.map((channel) => channel.index),
            stored,
          )
          .forEach((values, channel) => block[channel].set(values, from - startSample));
      });
      return block;
    },
  };
}
