import { csvLine, type Cell } from '../../../src-shared/csv.ts';
import { english } from '../../../src-shared/messages/wording.ts';
import { continuousParts, endOf } from '../../../src-shared/signal/signal.ts';
import type { Annotation, Session } from '../../../src-shared/study/session/session.ts';
import { identityTexts } from '../study/carried.ts';
import { noteText, phrase, RESERVED, reviewTexts } from '../study/notes.ts';
import { quoted } from '../study/setup.ts';
import { piecesOf, VALUES_PER_PIECE, type ExportedSession, type Sink, type WriteContext } from '../writer.ts';

/** A short decimal that reads back as the same float32. Nine digits always do. */
function shortened(value: number): number {
  if (!Number.isFinite(value)) return NaN;
  // Arithmetic is several times faster than toPrecision.
  for (let scale = 1; scale <= 1e12; scale *= 10) {
    const short = Math.round(value * scale) / scale;
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

/** A bar parts the texts of a cell, and an apostrophe in front is taken for the guard against formulas. */
const CHANGED_BY_READING = /^$|^['\s]|\s$|[|\p{Cc}\p{Cs}\u2028\u2029]/u;

/** A plain point keeps its bare text if that reads back the same. Anything else is as in EDF+, followed by its length. */
function cellText(annotation: Annotation, sampleRateHz: number): string {
  const { text, kind, channels, isBad, sampleCount } = annotation;
  const isPlain = sampleCount === 0 && !channels && !isBad && kind !== 'manual' && kind !== 'automatic';
  if (isPlain && !RESERVED.test(text) && !CHANGED_BY_READING.test(text)) return text;
  const written = noteText(annotation, (own) =>
    /["|]/.test(own) || kind === 'marker' ? quoted(own) : phrase(own),
  );
  return `${written} (${Number((sampleCount / sampleRateHz).toFixed(7))} s)`;
}

/** The latest first. A gap is noted too, because one of no length does not show in the times. */
function notesOf(session: Session, writtenCount: number): { startSample: number; text: string }[] {
  const { annotations, gaps, review, sampleRateHz } = session;
  return [
    ...[...identityTexts(session, writtenCount), ...reviewTexts(review)].map((text) => ({
      startSample: 0,
      text,
    })),
    ...gaps.map(({ startSample, reason }) => ({ startSample, text: `Gap: ${english(reason)}` })),
    ...annotations.map((one) => ({ ...one, text: cellText(one, sampleRateHz) })),
  ]
    .sort((a, b) => a.startSample - b.startSample)
    .reverse();
}

/** A row per sample. A note within a gap goes to the row after it, and one after the end to the last row. */
export async function writeSamplesCsv(
  sink: Sink,
  { session, read }: ExportedSession,
  context: WriteContext,
): Promise<void> {
  const { channels, sampleCount, sampleRateHz, dataKind } = session;
  const mark = dataKind === 'measured' ? [] : [dataKind];
  sink.write(
    csvLine([
      'time_s',
      ...channels.map((name) => `${name} (uV)`),
      'phase',
      'trial',
      'annotation',
      ...mark.map(() => 'data_kind'),
    ]),
  );
  const parts = continuousParts({ startSample: 0, sampleCount }, session.gaps);
  const lastSample = parts.reduce((_, part) => endOf(part) - 1, 0);
  const notes = notesOf(session, lastSample + 1 - (parts.at(0)?.startSample ?? 0));
  const notesUpTo = (sample: number): string => {
    const texts = [];
    while (notes.length > 0 && (notes.at(-1)!.startSample <= sample || sample === lastSample))
      texts.push(notes.pop()!.text);
    return texts.join(' | ');
  };
  for (const part of parts) {
    for (const piece of piecesOf(part, Math.ceil(VALUES_PER_PIECE / (channels.length + 4)))) {
      const block = read(piece);
      const phases = session.phases.filter(
        (phase) => phase.startSample < endOf(piece) && endOf(phase) > piece.startSample,
      );
      let text = '';
      for (let i = 0, sample = piece.startSample; i < piece.sampleCount; i++, sample++) {
        const phase = phases.findLast((one) => one.startSample <= sample && sample < endOf(one));
        const cells: Cell[] = [Number((sample / sampleRateHz).toFixed(7))];
        for (const values of block) cells.push(shortened(values[i]));
        cells.push(phase?.name ?? null, phase?.trial ?? null, notesUpTo(sample), ...mark);
        text += csvLine(cells);
      }
      sink.write(text);
      await context.tick(endOf(piece) / sampleCount);
    }
  }
}
