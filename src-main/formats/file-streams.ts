// The channels of a file that are kept beside its EEG.
import type { ReadOptions } from '../../src-shared/api/reading.ts';
import { sum } from '../../src-shared/numbers.ts';
import { continuousParts } from '../../src-shared/signal/signal.ts';
import {
  evenClock,
  INTERVALS_RATE_HZ,
  periodOf,
  shiftedKnots,
  spanWithin,
  type LazyRun,
  type LazyStream,
} from '../../src-shared/signal/stream.ts';
import { chosenChannels, heldBy } from './choose-channels.ts';
import type { RecordingFile } from './recording-file.ts';
import { groupStreams } from './stream-kinds.ts';
import type { RestoredStudy } from './study/annotations.ts';

/** Every unbroken part of some channels of one rate. */
function runsOfChannels(file: RecordingFile, indices: number[]): LazyRun[] {
  const { sampleRateHz, sampleCount: total } = file.channels[indices[0]];
  let lostSec = 0;
  const starts = [
    { first: 0, lostSec },
    ...file.gaps.map(({ onsetSec, durationSec }) => ({
      first: Math.min(total, Math.round((onsetSec - lostSec) * sampleRateHz)),
      lostSec: (lostSec += durationSec),
    })),
  ];
  return starts
    .map(({ first, lostSec: before }, at): LazyRun => ({
      ...evenClock(sampleRateHz, first / sampleRateHz + before),
      sampleCount: (starts.at(at + 1)?.first ?? total) - first,
      read: (span) =>
        file
          .read(indices, { ...span, startSample: first + span.startSample })
          .map((values) => Float32Array.from(values)),
    }))
    .filter(({ sampleCount }) => sampleCount > 0);
}

export function streamsOf(file: RecordingFile, options: ReadOptions): LazyStream[] {
  const eeg = chosenChannels(file.channels, options);
  const kinds = heldBy(file.channels, options);
  const own = groupStreams(
    file.channels.map((channel, at) => ({ ...channel, holds: eeg.includes(at) ? undefined : kinds[at] })),
    `${file.format} file`,
  ).map(({ header, indices }) => ({ header, runs: runsOfChannels(file, indices) }));
  return [...own, ...(file.streams ?? [])].filter(({ runs }) => runs.length > 0);
}

/** Stillwave's own export has them last, says what they were, and fills what they lack. */
export function restoredStreams(
  file: RecordingFile,
  study: Pick<RestoredStudy, 'streams' | 'holes' | 'channels' | 'sampleRateHz'>,
): LazyStream[] | null {
  const { streams = [], holes, sampleRateHz: sessionRateHz } = study;
  let next = study.channels.length;
  if (
    streams.length === 0 ||
    next + sum(streams.map(({ channels }) => channels.length)) !== file.channels.length
  )
    return null;
  return streams.map((header, stream) => {
    const indices = header.channels.map(() => next++);
    const { sampleRateHz } = file.channels[indices[0]];
    const runs = runsOfChannels(file, indices).flatMap((run) => {
      const filled = holes.flatMap((hole) =>
        hole.stream === stream ? spanWithin(run, run.sampleCount, periodOf(hole, sessionRateHz)) : [],
      );
      return continuousParts({ startSample: 0, sampleCount: run.sampleCount }, filled).map(
        ({ startSample, sampleCount }): LazyRun => ({
          sampleRateHz,
          sampleCount,
          knots: shiftedKnots(run.knots, startSample),
          read: (span) => run.read({ ...span, startSample: startSample + span.startSample }),
        }),
      );
    });
    return { header: { ...header, sampleRateHz }, runs };
  });
}

/** From the time of each beat, and the interval that ends there. */
export function intervalValues(beats: readonly [sec: number, ms: number][]): Float32Array {
  const placeOf = (sec: number): number => Math.round(sec * INTERVALS_RATE_HZ);
  const values = new Float32Array(
    1 + Math.ceil(INTERVALS_RATE_HZ * beats.reduce((most, [sec]) => Math.max(most, sec), 0)),
  );
  for (const [sec, ms] of beats) values[placeOf(sec)] = ms;
  return values;
}

/** They are given in seconds or in milliseconds, and no heart leaves a doubt which. */
export const intervalMsOf = (value: number): number => (value < 10 ? 1000 * value : value);
