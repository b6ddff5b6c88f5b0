// Continuous (+C) wherever it can be, because pyedflib refuses +D and MNE closes its gaps up. Lost time is filled and
// annotated.
import { UserError } from '../../../src-shared/errors.ts';
import { clause, joined, say } from '../../../src-shared/messages/message.ts';
import { clamp, sum } from '../../../src-shared/numbers.ts';
import { continuousParts, endOf, type Span } from '../../../src-shared/signal/signal.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { studyAnnotations, type MissingRun } from '../study/annotations.ts';
import { piecesOf, VALUES_PER_PIECE, type ExportedSession, type Sink, type WriteContext } from '../writer.ts';
import { streamRecords, surveyStreams, type StreamChannel } from './stream-signals.ts';
import { headerText, limitsFor, recordShapeFor, type FileLayout, type Limits } from './write-header.ts';
import { MAX_CROWDED_BYTES, packLists, type List } from './write-lists.ts';

/** About the resolution of the coarsest supported headsets. */
const COARSE_STEP_UV = 0.5;
/** Filling a night between two files would take gigabytes. */
const MAX_FILLED_SEC = 3600;
/** Section 2.1.2 allows a data record 61,440 bytes. The rest is left for annotations. */
const MAX_SIGNAL_BYTES = 61_440 - 2 * MAX_CROWDED_BYTES;
const SURVEY_SHARE = 0.3;
const ABOUT_THE_FILE = /^(Stillwave |Review: |Answer: )/;

interface Survey {
  limits: Limits[];
  firstUv: number[];
  missing: MissingRun[];
}

async function survey(exported: ExportedSession, context: WriteContext): Promise<Survey> {
  const { channels, sampleCount, gaps } = exported.session;
  const seen = channels.map(() => ({
    lowest: Infinity,
    highest: -Infinity,
    first: NaN,
    runs: [] as MissingRun[],
  }));
  for (const part of continuousParts({ startSample: 0, sampleCount }, gaps)) {
    for (const piece of piecesOf(part, Math.ceil(VALUES_PER_PIECE / Math.max(1, channels.length)))) {
      exported.read(piece).forEach((values, channel) => {
        const state = seen[channel];
        for (let i = 0; i < values.length; i++) {
          const value = values[i];
          if (Number.isFinite(value)) {
            if (Number.isNaN(state.first)) state.first = value;
            if (value < state.lowest) state.lowest = value;
            if (value > state.highest) state.highest = value;
            continue;
          }
          const run = state.runs.at(-1);
          if (run && endOf(run) === piece.startSample + i) run.sampleCount++;
          else state.runs.push({ channel, startSample: piece.startSample + i, sampleCount: 1 });
        }
      });
      await context.tick((SURVEY_SHARE * endOf(piece)) / sampleCount);
    }
  }
  return {
    limits: seen.map(({ lowest, highest }, index) =>
      lowest > highest ? limitsFor(channels[index], 0, 0) : limitsFor(channels[index], lowest, highest),
    ),
    firstUv: seen.map(({ first }) => first || 0),
    missing: seen.flatMap(({ runs }) => runs),
  };
}

/** To 100 ns, which is what EDFlib keeps. */
function seconds(value: number): string {
  return value.toFixed(7).replace(/\.?0+$/, '');
}

function stepUvOf({ minUv, maxUv }: Limits, bytesPerSample: number): number {
  return (maxUv - minUv) / (2 ** (8 * bytesPerSample) - 1);
}

/** What gets records: all but the whole records within very long gaps. Each part starts with a record. */
function writtenParts({ sampleCount, sampleRateHz, gaps }: Session, samplesPerRecord: number): Span[] {
  const skipped = gaps
    .filter((gap) => gap.sampleCount > MAX_FILLED_SEC * sampleRateHz && endOf(gap) < sampleCount)
    .map((gap) => {
      const startSample = samplesPerRecord * Math.max(1, Math.ceil(gap.startSample / samplesPerRecord));
      return {
        startSample,
        sampleCount: samplesPerRecord * Math.floor(endOf(gap) / samplesPerRecord) - startSample,
      };
    });
  return continuousParts({ startSample: 0, sampleCount }, skipped);
}

async function writeRecords(
  sink: Sink,
  exported: ExportedSession,
  layout: FileLayout & { others: StreamChannel[] },
  { parts, firstUv, byRecord }: { parts: Span[]; firstUv: number[]; byRecord: Map<number, Buffer[]> },
  context: WriteContext,
): Promise<void> {
  const { samplesPerRecord, bytesPerSample, limits } = layout;
  const { sampleCount } = exported.session;
  const signals = [...limits.map((some) => ({ ...some, samplesPerRecord, kind: 'eeg' })), ...layout.others];
  const signalBytes = bytesPerSample * sum(signals.map((one) => one.samplesPerRecord));
  const recordBytes = signalBytes + layout.annotationBytes;
  const fullScale = 2 ** (8 * bytesPerSample - 1);
  const recordsPerPiece = Math.ceil((VALUES_PER_PIECE * bytesPerSample) / recordBytes);
  // Filler repeats the last value, so it is in range and adds no step of its own.
  const heldUv = [...firstUv, ...layout.others.map(({ minUv, maxUv }) => clamp(0, minUv, maxUv))];
  let writtenCount = 0;
  for (const piece of parts.flatMap((part) => [...piecesOf(part, recordsPerPiece * samplesPerRecord)])) {
    const recordCount = Math.ceil(piece.sampleCount / samplesPerRecord);
    const bytes = Buffer.alloc(recordCount * recordBytes);
    const others = streamRecords(
      exported,
      layout.recordSec,
      piece.startSample / samplesPerRecord,
      recordCount,
    );
    let offset = 0;
    [...exported.read(piece), ...others.flat()].forEach((values, channel) => {
      const { minUv, maxUv, kind } = signals[channel];
      const stepUv = stepUvOf(signals[channel], bytesPerSample);
      const channelBytes = signals[channel].samplesPerRecord * bytesPerSample;
      const first = (offset += channelBytes) - channelBytes;
      for (let record = 0, i = 0; record < recordCount; record++) {
        const start = record * recordBytes + first;
        for (let at = start; at < start + channelBytes; at += bytesPerSample, i++) {
          if (i < values.length && Number.isFinite(values[i]))
            heldUv[channel] = clamp(values[i], minUv, maxUv);
          else if (kind === 'intervals') heldUv[channel] = minUv;
          bytes.writeIntLE(Math.round((heldUv[channel] - minUv) / stepUv) - fullScale, at, bytesPerSample);
        }
      }
    });
    for (let record = 0; record < recordCount; record++) {
      const number = piece.startSample / samplesPerRecord + record;
      const time = Buffer.from(`+${seconds(number * layout.recordSec)}\x14\x14\0`);
      bytes.set(
        Buffer.concat([time, ...(byRecord.get(writtenCount++) ?? [])]),
        record * recordBytes + signalBytes,
      );
    }
    sink.write(bytes);
    await context.tick(SURVEY_SHARE + ((1 - SURVEY_SHARE) * endOf(piece)) / sampleCount);
  }
}

export async function writeEdf(
  sink: Sink,
  exported: ExportedSession,
  { format }: { format: 'edf' | 'bdf' },
  context: WriteContext,
): Promise<void> {
  const { session } = exported;
  if (session.sampleCount === 0) throw new UserError(say`Session ${session.id} holds no samples.`);
  const bytesPerSample = format === 'bdf' ? (3 as const) : (2 as const);
  const shape = recordShapeFor(
    session.sampleRateHz,
    MAX_SIGNAL_BYTES /
      bytesPerSample /
      (session.channels.length +
        sum(
          (session.streams ?? []).map(
            (one) => (one.channels.length * one.sampleRateHz) / session.sampleRateHz,
          ),
        )),
  );
  const parts = writtenParts(session, shape.samplesPerRecord);
  const recordCount = sum(parts.map(({ sampleCount }) => Math.ceil(sampleCount / shape.samplesPerRecord)));
  const spannedCount = Math.ceil(session.sampleCount / shape.samplesPerRecord);
  const isContinuous = parts.length === 1;
  if (!isContinuous)
    context.warn(
      say`Session ${session.id} has a gap of over an hour, so its file is discontinuous (+D). pyEDFlib cannot open those, and MNE ignores the gap.`,
    );
  const { limits, firstUv, missing } = await survey(exported, context);

  const { channels: others, holes } = surveyStreams(exported, shape);
  const stepsUv = limits.map((some) => stepUvOf(some, bytesPerSample));
  const coarse = session.channels.filter((_, index) => stepsUv[index] > COARSE_STEP_UV);
  if (coarse.length > 0) {
    context.warn(
      say`Session ${session.id}: the wide range of ${joined(coarse, ', ')} is stored in steps of up to ${Math.max(...stepsUv).toFixed(1)} µV. ${format === 'edf' ? clause`BDF is 256 times finer.` : clause`CSV keeps every value.`}`,
    );
  }

  const timeOf = (samples: number): string => seconds((samples * shape.recordSec) / shape.samplesPerRecord);
  const recordOf = (sample: number): number => {
    const written = sum(parts.map((part) => clamp(sample - part.startSample, 0, part.sampleCount)));
    return Math.min(recordCount - 1, Math.floor(written / shape.samplesPerRecord));
  };
  const lists = studyAnnotations(
    session,
    missing,
    spannedCount * shape.samplesPerRecord - session.sampleCount,
    holes,
  ).map(({ startSample, sampleCount, text }): List => {
    const [first, last] = [startSample, startSample + Math.max(0, sampleCount - 1)].map(recordOf);
    const isGeneral = startSample === 0 && ABOUT_THE_FILE.test(text);
    return {
      bytes: Buffer.from(
        `+${timeOf(startSample)}${sampleCount > 0 ? `\x15${timeOf(sampleCount)}` : ''}\x14${text}\x14\0`,
      ),
      record: first === last && !isGeneral ? first : null,
    };
  });
  const { roomBytes, byRecord } = packLists(lists, recordCount);
  const timeBytes = `+${(spannedCount * shape.recordSec).toFixed(7)}\x14\x14\0`.length;
  const annotationBytes = Math.ceil((timeBytes + roomBytes) / bytesPerSample) * bytesPerSample;
  const layout = { ...shape, others, bytesPerSample, recordCount, annotationBytes, limits, isContinuous };
  sink.write(Buffer.from(headerText(session, layout), 'latin1'));
  await writeRecords(sink, exported, layout, { parts, firstUv, byRecord }, context);
}
