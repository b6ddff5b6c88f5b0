import type { ReadOptions } from '../../src-shared/api/reading.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
import { firstPassing } from '../../src-shared/numbers.ts';
import {
  emptyBlock,
  endOf,
  type Montage,
  type SampleBlock,
  type Span,
} from '../../src-shared/signal/signal.ts';
import { secAt, type LazyStream } from '../../src-shared/signal/stream.ts';
import type { Gap } from '../../src-shared/study/session/session.ts';
import { withEegOnly } from './choose-channels.ts';
import { restoredStreams, streamsOf } from './file-streams.ts';
import { fileError } from './files.ts';
import type { RecordingFile } from './recording-file.ts';
import { blankFiller, restoreStudy, type RestoredStudy } from './study/annotations.ts';
import { readSetup } from './study/setup.ts';

/** A file's electrodes on one sample clock, on which gaps take up their time. */
export interface EegView extends Montage {
  sampleCount: number;
  gaps: Gap[];
  warnings: Words[];
  /** The rest of the session, if the file is Stillwave's own export. */
  study?: Omit<RestoredStudy, 'missing' | 'channels' | 'streams' | 'holes'>;
  streams: LazyStream[];
  /** NaN within gaps. */
  read: (span: Span) => SampleBlock;
}

const FILE_GAP = say`Gap in the file`;

/** An unbroken run of stored samples, and its place on the clock. */
interface Piece {
  startSample: number;
  firstStored: number;
}

/** Its clock is that of its fastest stream, or the one that its session had. */
function viewWithoutEeg(file: RecordingFile, streams: LazyStream[]): EegView {
  const runs = streams.flatMap((stream) => stream.runs);
  if (runs.length === 0) throw new UserError(say`it holds no samples`);
  const sampleRateHz =
    readSetup(file.annotations.map(({ text }) => text))?.sampleRateHz ??
    Math.max(1, ...streams.map(({ header }) => header.sampleRateHz));
  const sampleAt = (sec: number): number => Math.round(sec * sampleRateHz);
  return {
    channels: [],
    sampleRateHz,
    sampleCount: sampleAt(runs.reduce((most, run) => Math.max(most, secAt(run, run.sampleCount)), 0)),
    gaps: file.gaps.map(({ onsetSec, durationSec }) => ({
      startSample: sampleAt(onsetSec),
      sampleCount: sampleAt(durationSec),
      reason: FILE_GAP,
    })),
    streams,
    warnings: file.warnings,
    read: () => [],
  };
}

function viewOf(file: RecordingFile, streams: LazyStream[]): EegView {
  if (file.channels.length === 0) return viewWithoutEeg(file, streams);
  const { sampleRateHz, sampleCount: storedCount } = file.channels[0];
  const gaps: Gap[] = [];
  const pieces: Piece[] = [{ startSample: 0, firstStored: 0 }];
  let lostSec = 0;
  let lostCount = 0;
  for (const { onsetSec, durationSec } of file.gaps) {
    const firstStored = Math.min(storedCount, Math.round((onsetSec - lostSec) * sampleRateHz));
    // The total is rounded, and not each gap, so that markers do not drift from the signal.
    const sampleCount = Math.round((lostSec += durationSec) * sampleRateHz) - lostCount;
    gaps.push({ startSample: firstStored + lostCount, sampleCount, reason: FILE_GAP });
    lostCount += sampleCount;
    pieces.push({ startSample: firstStored + lostCount, firstStored });
  }

  return {
    channels: file.channels.map(({ name }) => name),
    sampleRateHz,
    sampleCount: storedCount + lostCount,
    gaps,
    streams,
    warnings: file.warnings,
    read({ startSample, sampleCount }) {
      if (
        file.readEeg &&
        gaps.length === 0 &&
        sampleCount > 0 &&
        startSample >= 0 &&
        startSample + sampleCount <= storedCount
      )
        return file.readEeg([...file.channels.keys()], { startSample, sampleCount });
      const block = emptyBlock(file.channels.length, sampleCount);
      const end = startSample + sampleCount;
      const next = firstPassing(pieces.length, (at) => pieces[at].startSample > startSample);
      for (let at = Math.max(0, next - 1); pieces[at]?.startSample < end; at++) {
        const piece = pieces[at];
        const length = (pieces.at(at + 1)?.firstStored ?? storedCount) - piece.firstStored;
        const from = Math.max(startSample, piece.startSample);
        const count = Math.min(end, piece.startSample + length) - from;
        if (count <= 0) continue;
        file
          .read([...file.channels.keys()], {
            startSample: piece.firstStored + from - piece.startSample,
            sampleCount: count,
          })
          .forEach((values, channel) => block[channel].set(values, from - startSample));
      }
      // What float32 cannot hold is no measurement.
      for (const values of block)
        for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) === Infinity) values[i] = NaN;
      return block;
    },
  };
}

/** Stillwave's own exports fill their gaps, and say where. */
function restored(view: EegView, file: RecordingFile, options: ReadOptions): EegView {
  const found = restoreStudy(file.annotations, view.sampleRateHz, view.sampleCount);
  if (!found) return view;
  const { missing, channels, streams, holes, ...study } = found;
  const isWhole = !options.channels && channels.length === view.channels.length;
  const gaps = [
    ...study.gaps,
    ...view.gaps.filter(
      (gap) => !study.gaps.some((own) => own.startSample <= gap.startSample && endOf(own) >= endOf(gap)),
    ),
  ].sort((a, b) => a.startSample - b.startSample);
  // Which of some chosen channels a filled run belongs to is not known, so all lose it.
  const filler = isWhole
    ? { gaps, missing }
    : { gaps: [...gaps, ...missing.map((run) => ({ ...run, reason: '' }))], missing: [] };
  return {
    ...view,
    channels: isWhole && !options.names ? channels : view.channels,
    sampleRateHz: study.sampleRateHz,
    sampleCount: study.sampleCount,
    gaps,
    study: { ...study, gaps },
    streams: restoredStreams(file, { ...study, channels, streams, holes }) ?? view.streams,
    read: (span) => blankFiller(view.read(span), span.startSample, filler),
  };
}

export function eegViewOf(file: RecordingFile, options: ReadOptions = {}): EegView {
  try {
    return restored(viewOf(withEegOnly(file, options), streamsOf(file, options)), file, options);
  } catch (error) {
    throw fileError(file.name, error);
  }
}
