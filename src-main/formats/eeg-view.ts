import type { ReadOptions } from '../../src-shared/api/reading.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
import { firstPassing } from '../../src-shared/numbers.ts';
import {
  emptyBlock,
  endOf,
  type Montage,
  type SampleBlock,
  type Span,
} from '../../src-shared/signal/signal.ts';
import type { Gap } from '../../src-shared/study/session/session.ts';
import { withEegOnly } from './choose-channels.ts';
import { fileError } from './files.ts';
import type { RecordingFile } from './recording-file.ts';
import { blankFiller, restoreStudy, type RestoredStudy } from './study/annotations.ts';

/** A file's electrodes on one sample clock, on which gaps take up their time. */
export interface EegView extends Montage {
  sampleCount: number;
  gaps: Gap[];
  warnings: Words[];
  /** The rest of the session, if the file is Stillwave's own export. */
  study?: Omit<RestoredStudy, 'missing' | 'channels'>;
  /** NaN within gaps. */
  read: (span: Span) => SampleBlock;
}

/** An unbroken run of stored samples, and its place on the clock. */
interface Piece {
  startSample: number;
  firstStored: number;
}

function viewOf(file: RecordingFile): EegView {
  const { sampleRateHz, sampleCount: storedCount } = file.channels[0];
  const gaps: Gap[] = [];
  const pieces: Piece[] = [{ startSample: 0, firstStored: 0 }];
  let lostSec = 0;
  let lostCount = 0;
  for (const { onsetSec, durationSec } of file.gaps) {
    const firstStored = Math.min(storedCount, Math.round((onsetSec - lostSec) * sampleRateHz));
    // The total is rounded, and not each gap, so that markers do not drift from the signal.
    const sampleCount = Math.round((lostSec += durationSec) * sampleRateHz) - lostCount;
    gaps.push({ startSample: firstStored + lostCount, sampleCount, reason: say`Gap in the file` });
    lostCount += sampleCount;
    pieces.push({ startSample: firstStored + lostCount, firstStored });
  }

  return {
    channels: file.channels.map(({ name }) => name),
    sampleRateHz,
    sampleCount: storedCount + lostCount,
    gaps,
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
  const { missing, channels, ...study } = found;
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
    read: (span) => blankFiller(view.read(span), span.startSample, filler),
  };
}

export function eegViewOf(file: RecordingFile, options: ReadOptions = {}): EegView {
  try {
    return restored(viewOf(withEegOnly(file, options)), file, options);
  } catch (error) {
    throw fileError(file.name, error);
  }
}
