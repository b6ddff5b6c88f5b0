import { UserError } from '../../../src-shared/errors.ts';
import { say, stock, type Words } from '../../../src-shared/messages/message.ts';
import type { Span } from '../../../src-shared/signal/signal.ts';
import type { ByteSource } from '../byte-source.ts';
import { wallClockText } from '../calendar.ts';
import { describeChannels, finiteOrMissing, isElectrodeLabel } from '../channels.ts';
import { AnnotationList, isTriggerLabel, sampleClock, TriggerFinder } from '../events.ts';
import type { Format, OpenContext } from '../format.ts';
import type { RecordingFile } from '../recording-file.ts';
import { Timeline } from './annotations.ts';
import { declaresWrappedRange, fitsWrapping, unwrap } from './emotiv-repair.ts';
import { looksLikeEdf, readHeader, type EdfHeader, type EdfSignal } from './header.ts';
import {
  AS_STORED,
  decodeRecord,
  readValues,
  visitRecords,
  type ArrayType,
  type Scale,
  type Visitor,
} from './records.ts';

/** BioSemi's trigger codes are the low 16 bits, whatever scaling the header gives. */
function keepTriggerBits(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] &= 0xffff;
}

function scaleFor(signal: EdfSignal, isEeg: boolean, factor: number, header: EdfHeader): Scale {
  if (header.bytesPerSample === 3 && signal.label.toLowerCase() === 'status')
    return { ...AS_STORED, mend: keepTriggerBits };
  const { physicalMin, physicalMax, digitalMin, digitalMax } = signal;
  if (digitalMax === digitalMin) {
    if (!isEeg) return AS_STORED;
    throw new UserError(
      say`the header gives ${signal.label} the same digital minimum and maximum, so its values have no scale`,
    );
  }
  // A range that runs backwards gives a negative gain, as its writer meant.
  const gain = (physicalMax - physicalMin) / (digitalMax - digitalMin);
  const extremes = [-1, 1].map(
    (sign) => (physicalMin + (sign * 2 ** (8 * header.bytesPerSample - 1) - digitalMin) * gain) * factor,
  );
  if (isEeg && extremes.map(finiteOrMissing).includes(NaN))
    throw new UserError(say`the header gives ${signal.label} a scale that no amplifier has`);
  return { physicalMin, digitalMin, gain, factor };
}

async function openEdf(source: ByteSource, context: OpenContext): Promise<RecordingFile> {
  const warnings: Words[] = [];
  const header = readHeader(source, warnings);
  const signals = header.signals.filter((signal) => !signal.isAnnotations);
  const described = describeChannels(
    signals.map(({ label, unit }) => ({ label, unit, isElectrode: isElectrodeLabel(label) })),
    context.options.unit,
    warnings,
  );
  const channels = described.channels.map((channel, index) => ({
    ...channel,
    sampleRateHz: signals[index].samplesPerRecord / header.recordSec,
    sampleCount: signals[index].samplesPerRecord * header.recordCount,
  }));
  const electrodes = signals.filter((_, index) => channels[index].kind === 'eeg');
  const scales = signals.map((signal, index) =>
    scaleFor(signal, channels[index].kind === 'eeg', described.factors[index], header),
  );

  const annotations = new AnnotationList();
  const timeline = new Timeline(header, annotations);
  const suspects = electrodes.filter((signal) => declaresWrappedRange(signal, header));
  const wrapped = new Set(suspects);
  const triggers = signals.flatMap(({ label }, index) =>
    isTriggerLabel(label) ? { index, finder: new TriggerFinder(label) } : [],
  );
  const visitors: Visitor[] = [
    ...(timeline.carriers.length > 0
      ? [{ signals: timeline.carriers, visit: timeline.add.bind(timeline) }]
      : []),
    ...suspects.map((signal) => ({
      signals: [signal],
      visit(record: Buffer) {
        if (!fitsWrapping(signal, record)) wrapped.delete(signal);
      },
    })),
    ...triggers.map(({ index, finder }) => ({
      signals: [signals[index]],
      visit(record: Buffer) {
        for (const code of decodeRecord(record, header, signals[index], scales[index])) finder.add(code);
      },
    })),
  ];
  await visitRecords(source, header, visitors, context);

  const gaps = timeline.finish(warnings);
  for (const { index, finder } of triggers)
    finder.annotate(annotations, sampleClock(gaps, channels[index].sampleRateHz), warnings);
  for (const signal of wrapped) scales[signals.indexOf(signal)] = { ...AS_STORED, mend: unwrap };
  const warnOf = (some: EdfSignal[], say: (labels: string) => Words): void => {
    if (some.length > 0) warnings.push(say(some.map(({ label }) => label).join(', ')));
  };
  warnOf(
    [...wrapped],
    (labels) =>
      say`Repaired ${labels}: Emotiv TestBench stored them wrapped around 16 bits. The repair is exact.`,
  );
  warnOf(
    suspects.filter((signal) => !wrapped.has(signal)),
    (labels) =>
      say`${labels}: the header's range does not fit in 16 bits, and the samples do not match Emotiv's known fault. They were not repaired and may be wrong.`,
  );
  warnOf(
    electrodes.filter(({ physicalMin, physicalMax }) => physicalMin === physicalMax),
    (labels) =>
      say`${labels}: the header's physical minimum and maximum are the same, so every sample has that value.`,
  );

  const readerOf =
    <Values extends Float64Array | Float32Array>(Type: ArrayType<Values>) =>
    (indices: readonly number[], span: Span): Values[] =>
      readValues(
        Type,
        source,
        header,
        indices.map((index) => signals[index]),
        indices.map((index) => scales[index]),
        span,
      );
  return {
    name: source.name,
    format: header.format,
    startedAt: wallClockText(header.startMs + 1000 * timeline.firstSec),
    dataKind: header.dataKind,
    channels,
    eegUnit: described.eegUnit,
    annotations: annotations.inOrder(),
    gaps,
    warnings,
    read: readerOf(Float64Array),
    readEeg: readerOf(Float32Array),
    close() {},
  };
}

export const edf: Format = {
  name: stock('EDF or BDF'),
  extensions: ['.edf', '.bdf'],
  recognises: looksLikeEdf,
  open: openEdf,
};
