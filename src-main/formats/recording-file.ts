import type { Words } from '../../src-shared/messages/message.ts';
import type { Span } from '../../src-shared/signal/signal.ts';
import type { LazyStream, StreamKind } from '../../src-shared/signal/stream.ts';
import type { DataKind } from '../../src-shared/study/session/session.ts';

export interface FileChannel {
  name: string;
  /** The values of `eeg` channels are microvolts. Others keep the file's unit. */
  kind: 'eeg' | 'other';
  unit: string;
  sampleRateHz: number;
  /** Stored samples, without gaps. */
  sampleCount: number;
  /** Only where the file says so in another way than by its name. */
  holds?: StreamKind;
  /** Only where the data set says whether it is. */
  isBad?: boolean;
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
  /** A table of samples with the columns of Stillwave's export. Each annotation is then one cell, as it was written. */
  isOwnTable?: boolean;
  channels: FileChannel[];
  /** Signals on clocks of their own. */
  streams?: LazyStream[];
  /** Why it may be no EEG, and which choices had no effect. They hold also where only its start was read. */
  doubts?: Words[];
  /** What the file's EEG values were taken to be in, if not microvolts. */
  eegUnit?: string;
  annotations: (Interval & { text: string })[];
  /** In time order. Onsets here and above count from the first sample, earlier gaps included. */
  gaps: Interval[];
  warnings: Words[];
  /** Stored samples of channels that share a rate. `span` must lie within them. A missing value is NaN. */
  read(channelIndices: readonly number[], span: Span): Float64Array[];
  /** For a format that can spare the copy: the same values of EEG channels, which are all finite, as 32-bit floats. */
  readEeg?(channelIndices: readonly number[], span: Span): Float32Array[];
  close(): void;
}
