// Streams of the heart, skin, breathing, eyes and motion, beside the main one.
import { MAX_CHANNEL_COUNT } from '../../../src-shared/api/reading.ts';
import { range } from '../../../src-shared/numbers.ts';
import {
  evenClock,
  INTERVALS_RATE_HZ,
  intervalsHeader,
  lazyRun,
  MAX_HOLE_SEC,
  type Knot,
  type LazyStream,
  type StreamKind,
} from '../../../src-shared/signal/stream.ts';
import { intervalMsOf, intervalValues } from '../file-streams.ts';
import { Spool } from '../spool.ts';
import { groupStreams, kindOfStream, streamKindOf } from '../stream-kinds.ts';
import { channelsOf, type Stream } from './streams.ts';
import { findStretches, placer, type Stretch } from './stretches.ts';

const KNOT_EVERY_SEC = 30;

/** What each channel holds. Its own label or type comes before its stream's. */
export function heldIn(stream: Stream): (StreamKind | undefined)[] {
  const whole = isEegType(stream.contentType) ? undefined : kindOfStream(stream.name, stream.contentType);
  return channelsOf(stream).map(({ label, type }) => streamKindOf(type) ?? streamKindOf(label) ?? whole);
}

const isEegType = (type: string): boolean => /^(EEG|ExG)$/i.test(type);
const isOfIntervals = (stream: Stream): boolean =>
  stream.channelCount === 1 && heldIn(stream)[0] === 'intervals';

export function isSideStream(stream: Stream): boolean {
  if (!stream.numberType || stream.channelCount > MAX_CHANNEL_COUNT) return false;
  return isOfIntervals(stream) || (stream.nominalRateHz > 0 && heldIn(stream).some(Boolean));
}

/** `spool` has its channels and then its times. `main` are the stretches that give the session's clock. */
export async function placedStreams(
  stream: Stream,
  spool: Spool,
  main: readonly Stretch[],
  mainRateHz: number,
  tick: () => Promise<void>,
): Promise<LazyStream[]> {
  const { channelCount, sampleCount: count, nominalRateHz: sampleRateHz, name } = stream;
  const place = placer(main, mainRateHz);
  const read = (first: number, end: number, column = channelCount): Float64Array =>
    spool.read([column], { startSample: first, sampleCount: end - first })[0];
  if (isOfIntervals(stream)) {
    const endSec = main.at(-1)!.onsetSec + main.at(-1)!.sampleCount / mainRateHz;
    const [values, times] = [read(0, count, 0), read(0, count)];
    const beats: [number, number][] = [];
    // Senders stamp an interval when it arrives, so their sum times the beats until it falls behind.
    for (let at = 0, sec = -Infinity; at < count; at++) {
      const [ms, { onsetSec }] = [intervalMsOf(values[at]), place(times[at])];
      if (!(ms > 0)) continue;
      sec = Math.abs(onsetSec - sec - ms / 1000) > MAX_HOLE_SEC ? onsetSec : sec + ms / 1000;
      if (sec >= 0 && sec <= endSec) beats.push([sec, ms]);
    }
    return [
      {
        header: intervalsHeader(name),
        runs: [lazyRun({ block: [intervalValues(beats)], ...evenClock(INTERVALS_RATE_HZ) })],
      },
    ];
  }
  const { stretches } = await findStretches({ count, sampleRateHz, read }, tick, []);
  let next = 0;
  const parts = stretches.map(({ sampleCount, startSec, periodSec }) => {
    const knotCount = Math.ceil(sampleCount / sampleRateHz / KNOT_EVERY_SEC);
    const knots = range(knotCount + 1).map((at): Knot => {
      const sample = (at * sampleCount) / knotCount;
      return [sample, place(startSec + sample * periodSec).onsetSec];
    });
    return { knots, sampleCount, first: (next += sampleCount) - sampleCount };
  });
  const kinds = heldIn(stream);
  const channels = channelsOf(stream).map(({ label, unit }, at) => ({
    name: label,
    unit,
    sampleRateHz,
    holds: kinds[at],
  }));
  return groupStreams(channels, name).map(({ header, indices }) => ({
    header,
    runs: parts.map(({ first, ...part }) => ({
      ...part,
      sampleRateHz,
      read: (span) =>
        spool
          .read(indices, { ...span, startSample: first + span.startSample })
          .map((values) => Float32Array.from(values)),
    })),
  }));
}
