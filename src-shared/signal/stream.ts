// Signals beside the EEG. Each has a clock of its own, and anchors place it on the session's.
import { z } from 'zod';
import { say, type Words } from '../messages/message.ts';
import { firstPassing } from '../numbers.ts';
import { emptyBlock, endOf, sliceBlock, type SampleBlock, type Span } from './signal.ts';
import { quantileOf } from './statistics.ts';

/** `intervals` is 0 except at a beat, where it is the time since the beat before, in ms. `rate` is a sensor's own figure. */
export const STREAM_KINDS = ['ecg', 'intervals', 'ppg', 'rate', 'eda', 'breathing', 'eog', 'motion'] as const;
export type StreamKind = (typeof STREAM_KINDS)[number];

/** What a sampled channel of a file can be said to hold. */
export const CHANNEL_KINDS = STREAM_KINDS.filter((kind) => kind !== 'intervals');

export const STREAM_TITLES: Record<StreamKind, Words> = {
  ecg: say`ECG`,
  intervals: say`Beat intervals`,
  ppg: say`Pulse`,
  rate: say`Heart rate`,
  eda: say`Skin conductance`,
  breathing: say`Breathing`,
  eog: say`Eye movement`,
  motion: say`Motion`,
};

export const streamHeaderSchema = z.object({
  kind: z.enum(STREAM_KINDS),
  channels: z.array(z.string().min(1).max(200)).min(1),
  /** Of all its channels; empty if unknown. */
  unit: z.string().max(200),
  sampleRateHz: z.number().positive(),
  /** The sensor or the kind of file. */
  source: z.string().max(1000),
});
export type StreamHeader = z.infer<typeof streamHeaderSchema>;

export interface SessionStream extends StreamHeader {
  /** Its number within the session, from 1. */
  stream: number;
  /** Of its own, lost ones included. Absent until it is stored. */
  sampleCount?: number;
}

export const INTERVALS_RATE_HZ = 32;

export const intervalsHeader = (source: string): StreamHeader => ({
  kind: 'intervals',
  channels: ['RR'],
  unit: 'ms',
  sampleRateHz: INTERVALS_RATE_HZ,
  source,
});

/** A sample of a stream, and its time on the session's clock. */
export type Knot = [sample: number, sec: number];

/** A stream between two long losses. Shorter ones are NaN. */
export interface StreamRun {
  block: SampleBlock;
  sampleRateHz: number;
  /** At least two. Time runs evenly between them, and on beyond the outer ones. */
  knots: Knot[];
}

/** A run that is read piece by piece. */
export interface LazyRun extends Omit<StreamRun, 'block'> {
  sampleCount: number;
  read(span: Span): SampleBlock;
}

/** A stream of a file or a simulation. */
export interface LazyStream {
  header: StreamHeader;
  runs: LazyRun[];
}

export function lazyRun({ block, ...run }: StreamRun): LazyRun {
  return {
    ...run,
    sampleCount: block[0].length,
    read: (span) => sliceBlock(block, span.startSample, endOf(span)),
  };
}

export interface StreamSignal {
  header: StreamHeader;
  runs: StreamRun[];
}

/** Streams that hold the same thing have the same key, whatever they came through. */
export const keyOfStream = ({ kind, channels }: StreamHeader): string =>
  JSON.stringify([kind, channels]).toLowerCase();

export interface Period {
  fromSec: number;
  toSec: number;
}

export const ALL_TIME: Period = { fromSec: -Infinity, toSec: Infinity };
export const MAX_HOLE_SEC = 1.5;

export function periodOf({ startSample, sampleCount }: Span, sampleRateHz: number): Period {
  return { fromSec: startSample / sampleRateHz, toSec: (startSample + sampleCount) / sampleRateHz };
}

function along(knots: readonly Knot[], from: 0 | 1, value: number): number {
  const next = 1 + firstPassing(knots.length - 2, (at) => knots[at + 1][from] > value);
  const [a, b] = [knots[next - 1], knots[next]];
  return a[1 - from] + ((value - a[from]) * (b[1 - from] - a[1 - from])) / (b[from] - a[from]);
}

export const secAt = ({ knots }: Pick<StreamRun, 'knots'>, sample: number): number => along(knots, 0, sample);
const sampleAtSec = ({ knots }: Pick<StreamRun, 'knots'>, sec: number): number => along(knots, 1, sec);

/** Long enough that the noise of the anchors does not show in the time between two beats. */
const KNOT_EVERY_SEC = 30;
const LEAST_SLOPE_SEC = 4;

/** A packet can be late but never early, so the line follows the earliest anchors. */
const EARLY_SHARE = 0.1;

/** A smooth line through anchors, each of which is off by the radio's delay at that moment. */
export function knotsThrough(anchors: readonly Knot[], sampleRateHz: number): Knot[] {
  const [[first, firstSec], [last, lastSec]] = [anchors[0], anchors.at(-1)!];
  const lengthSec = (last - first) / sampleRateHz;
  const isShort = lengthSec < LEAST_SLOPE_SEC;
  const count = isShort ? 1 : Math.max(2, Math.floor(lengthSec / KNOT_EVERY_SEC));
  // A rate that is 2% off would widen the spread of a group, so the slope is taken out first.
  const slope = isShort ? 1 / sampleRateHz : (lastSec - firstSec) / (last - first);
  const groups = Map.groupBy(anchors, ([sample]) =>
    isShort ? 0 : Math.min(count - 1, Math.floor((count * (sample - first)) / (last - first))),
  );
  const knots = [...groups.values()].map((own): Knot => {
    const [middle] = own[own.length >> 1];
    return [
      middle,
      quantileOf(
        own.map(([sample, sec]) => sec + (middle - sample) * slope),
        EARLY_SHARE,
      ),
    ];
  });
  const rises = knots.length > 1 && knots.every((knot, at) => at === 0 || knot[1] > knots[at - 1][1]);
  return rises ? knots : [knots[0], [knots[0][0] + sampleRateHz, knots[0][1] + 1]];
}

export function evenClock(sampleRateHz: number, startSec = 0): Omit<StreamRun, 'block'> {
  return {
    sampleRateHz,
    knots: [
      [0, startSec],
      [sampleRateHz, startSec + 1],
    ],
  };
}

/** The samples of a run of `sampleCount` that lie within a period. */
export function spanWithin(
  run: Pick<StreamRun, 'knots'>,
  sampleCount: number,
  { fromSec, toSec }: Period,
): Span {
  const [from, to] = [fromSec, toSec].map((sec) =>
    Math.min(sampleCount, Math.max(0, Math.ceil(sampleAtSec(run, sec) - 1e-6))),
  );
  return { startSample: from, sampleCount: Math.max(0, to - from) };
}

export const shiftedKnots = (knots: readonly Knot[], first: number): Knot[] =>
  knots.map(([sample, sec]) => [sample - first, sec]);

export function readWithin(runs: readonly LazyRun[], period: Period): StreamRun[] {
  return runs.flatMap((run) => {
    const span = spanWithin(run, run.sampleCount, period);
    if (span.sampleCount === 0) return [];
    return {
      sampleRateHz: run.sampleRateHz,
      block: run.read(span),
      knots: shiftedKnots(run.knots, span.startSample),
    };
  });
}

export const runsWithin = (runs: readonly StreamRun[], period: Period): StreamRun[] =>
  readWithin(runs.map(lazyRun), period);

/** On an even grid of the session's clock, for drawing and for files. `span` counts at `sampleRateHz`. */
export function onGrid(
  runs: readonly StreamRun[],
  { kind, channels }: StreamHeader,
  sampleRateHz: number,
  span: Span,
): SampleBlock {
  const grid = emptyBlock(channels.length, span.sampleCount);
  for (const run of runs) {
    const last = run.block[0].length - 1;
    const placeOf = (sample: number): number => secAt(run, sample) * sampleRateHz - span.startSample;
    const [from, to] = [
      Math.max(0, Math.ceil(placeOf(-0.5))),
      Math.min(span.sampleCount, Math.ceil(placeOf(last + 0.5))),
    ];
    for (let at = from; at < to; at++) {
      const sample = Math.min(last, Math.max(0, sampleAtSec(run, (span.startSample + at) / sampleRateHz)));
      const before = Math.floor(sample + 1e-6);
      for (let channel = 0; channel < grid.length; channel++) {
        const values = run.block[channel];
        const value =
          sample - before < 1e-6
            ? values[before]
            : values[before] + (sample - before) * (values[before + 1] - values[before]);
        grid[channel][at] = kind === 'intervals' ? 0 * value : value;
      }
    }
    // Beat intervals must not be interpolated, so each goes to the nearest point of the grid.
    if (kind === 'intervals')
      run.block[0].forEach((ms, sample) => {
        if (ms > 0) grid[0][Math.round(placeOf(sample))] = ms;
      });
  }
  return grid;
}
