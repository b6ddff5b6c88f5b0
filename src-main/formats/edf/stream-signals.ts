// A session's further streams as signals of a file, on an even grid with a whole number of samples to a record.
import { endOf, type SampleBlock, type Span } from '../../../src-shared/signal/signal.ts';
import { onGrid, type StreamHeader, type StreamKind } from '../../../src-shared/signal/stream.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { isElectrodeLabel } from '../channels.ts';
import { streamKindOf } from '../stream-kinds.ts';
import type { Hole } from '../study/annotations.ts';
import { piecesOf, type ExportedSession } from '../writer.ts';
import { edfLabels, limitsFor, type Limits, type RecordShape } from './write-header.ts';

export interface StreamChannel extends Limits {
  kind: StreamKind;
  label: string;
  unit: string;
  samplesPerRecord: number;
}

/** Other programs know a channel by the start of its label. */
const PREFIXES: Record<StreamKind, string> = {
  ecg: 'ECG',
  intervals: 'RR',
  ppg: 'PPG',
  rate: 'HR',
  eda: 'EDA',
  breathing: 'Resp',
  eog: 'EOG',
  motion: 'Motion',
};
const SURVEY_SEC = 300;

const countPerRecord = ({ sampleRateHz }: StreamHeader, recordSec: number): number =>
  Math.max(1, Math.ceil(sampleRateHz * recordSec - 1e-6));

/** For each channel, in order. */
export function streamLabels({ streams = [] }: Session): Pick<StreamChannel, 'kind' | 'label' | 'unit'>[] {
  const all = streams.flatMap(({ kind, channels, unit }) => channels.map((name) => ({ kind, name, unit })));
  const labels = edfLabels(
    all.map(({ kind, name }) =>
      name === PREFIXES[kind] || (streamKindOf(name) === kind && !isElectrodeLabel(name))
        ? name
        : `${PREFIXES[kind]} ${name}`,
    ),
    false,
  );
  return all.map(({ kind, unit }, at) => ({ kind, unit, label: labels[at] }));
}

/** A block for each stream, for some whole records. */
export function streamRecords(
  { readStreams }: ExportedSession,
  recordSec: number,
  first: number,
  count: number,
): SampleBlock[] {
  // A second more on each side, so that the edges have both neighbours.
  const signals =
    readStreams?.({ fromSec: first * recordSec - 1, toSec: (first + count) * recordSec + 1 }) ?? [];
  return signals.map(({ header, runs }) => {
    const each = countPerRecord(header, recordSec);
    return onGrid(runs, header, each / recordSec, { startSample: first * each, sampleCount: count * each });
  });
}

export function surveyStreams(
  exported: ExportedSession,
  { recordSec, samplesPerRecord }: RecordShape,
): { channels: StreamChannel[]; holes: Hole[] } {
  const { streams = [], sampleCount } = exported.session;
  const seen = streams.map((header) => ({
    each: countPerRecord(header, recordSec),
    ranges: header.channels.map(() => ({ lowest: Infinity, highest: -Infinity })),
    lacking: [] as Span[],
  }));
  const records = {
    startSample: 0,
    sampleCount: streams.length > 0 ? Math.ceil(sampleCount / samplesPerRecord) : 0,
  };
  for (const piece of piecesOf(records, Math.ceil(SURVEY_SEC / recordSec)))
    streamRecords(exported, recordSec, piece.startSample, piece.sampleCount).forEach((block, stream) => {
      const { each, ranges, lacking } = seen[stream];
      for (let at = 0; at < block[0].length; at++) {
        block.forEach((values, channel) => {
          if (values[at] < ranges[channel].lowest) ranges[channel].lowest = values[at];
          if (values[at] > ranges[channel].highest) ranges[channel].highest = values[at];
        });
        if (!block.every((values) => Number.isNaN(values[at]))) continue;
        const [startSample, last] = [piece.startSample * each + at, lacking.at(-1)];
        if (last && endOf(last) === startSample) last.sampleCount++;
        else lacking.push({ startSample, sampleCount: 1 });
      }
    });
  const labels = streamLabels(exported.session);
  return {
    channels: seen
      .flatMap(({ each, ranges }) => ranges.map((limits) => ({ ...limits, each })))
      .map(({ lowest, highest, each }, at) => ({
        ...labels[at],
        ...(lowest > highest
          ? limitsFor(labels[at].label, 0, 0)
          : limitsFor(labels[at].label, lowest, highest)),
        samplesPerRecord: each,
      })),
    holes: seen.flatMap(({ each, lacking }, stream) =>
      lacking.flatMap((span) => {
        const [from, to] = [span.startSample, endOf(span)].map((sample) =>
          Math.min(sampleCount, Math.floor((sample * samplesPerRecord) / each)),
        );
        return to > from ? { stream, startSample: from, sampleCount: to - from } : [];
      }),
    ),
  };
}
