import { UserError } from '../../../src-shared/errors.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import { countOf } from '../../../src-shared/text.ts';
import type { ByteSource } from '../byte-source.ts';
import type { Format, OpenContext } from '../format.ts';
import type { FileChannel, RecordingFile } from '../recording-file.ts';
import { readTimeline } from './annotations.ts';
import { findWrapped, unwrappedUv } from './emotiv-repair.ts';
import { type EdfHeader, type EdfSignal, looksLikeEdf, readHeader } from './header.ts';
import { readDigital } from './records.ts';

const UV_PER_UNIT = new Map([
  ['v', 1e6],
  ['mv', 1e3],
  ['uv', 1],
  ['µv', 1],
  ['μv', 1],
  ['nv', 1e-3],
]);

/** Marked as EEG, a site against another or against an ear or mastoid, or numbered as on BioSemi caps. */
function isOtherElectrode(label: string): boolean {
  const sites = label.replace(/-[AM][12]$/i, '').split('-');
  return /^(EEG(?![A-Z])|[A-HM]\d{1,2}$)/i.test(label) || sites.every(electrodeName);
}

function uvPerUnit({ unit }: EdfSignal): number | undefined {
  return UV_PER_UNIT.get(unit.toLowerCase());
}

function hasNoUnit({ unit }: EdfSignal): boolean {
  return /^(|n\/a)$/i.test(unit);
}

function describe(signals: readonly EdfSignal[], header: EdfHeader): FileChannel[] {
  const taken = new Set<string>();
  return signals.map((signal) => {
    const site = electrodeName(signal.label);
    const isEeg =
      (site !== null || isOtherElectrode(signal.label)) &&
      (uvPerUnit(signal) !== undefined || hasNoUnit(signal));
    const plain = isEeg
      ? (site ?? (signal.label.replace(/^EEG\s+(?=\D)/i, '') || signal.label))
      : signal.label;
    let name = plain;
    for (let copy = 2; taken.has(name); copy++) name = `${plain} (${copy})`;
    taken.add(name);
    return {
      name,
      kind: isEeg ? 'eeg' : 'other',
      unit: isEeg ? 'µV' : signal.unit,
      sampleRateHz: signal.samplesPerRecord / header.recordSec,
      sampleCount: signal.samplesPerRecord * header.recordCount,
    };
  });
}

function converterFor(
  signal: EdfSignal,
  { kind }: FileChannel,
  header: EdfHeader,
): (digital: number) => number {
  // BioSemi's trigger codes are the low 16 bits, whatever scaling the header gives.
  if (header.bytesPerSample === 3 && signal.label.toLowerCase() === 'status')
    return (digital) => digital & 0xffff;
  const { physicalMin, physicalMax, digitalMin, digitalMax } = signal;
  if (digitalMax === digitalMin) {
    if (kind === 'eeg')
      throw new UserError(
        `the header gives ${signal.label} the same digital minimum and maximum, so its values have no scale`,
      );
    return (digital) => digital;
  }
  const gain = (physicalMax - physicalMin) / (digitalMax - digitalMin);
  const factor = kind === 'eeg' ? (uvPerUnit(signal) ?? 1) : 1;
  const convert = (digital: number): number => (physicalMin + (digital - digitalMin) * gain) * factor;
  // Samples are kept as float32, in which such values would become infinite.
  const fullScale = 2 ** (8 * header.bytesPerSample - 1);
  if (kind === 'eeg' && ![-fullScale, fullScale].map(convert).map(Math.fround).every(Number.isFinite))
    throw new UserError(`the header gives ${signal.label} a scale that no amplifier has`);
  return convert;
}

async function openEdf(source: ByteSource, context: OpenContext): Promise<RecordingFile> {
  await context.tick(0);
  const warnings: string[] = [];
  const header = readHeader(source, warnings);
  const signals = header.signals.filter((signal) => !signal.isAnnotations);
  const channels = describe(signals, header);
  const electrodes = signals.filter((_, index) => channels[index].kind === 'eeg');

  const unitless = electrodes.filter(hasNoUnit);
  if (unitless.length > 0)
    warnings.push(
      `${countOf(unitless.length, 'electrode states', 'electrodes state')} no unit. Microvolts were assumed.`,
    );

  const { fitting, unfitting } = findWrapped(source, header, electrodes);
  const labelsOf = (some: EdfSignal[]): string => some.map(({ label }) => label).join(', ');
  if (fitting.length > 0)
    warnings.push(
      `Repaired ${labelsOf(fitting)}: Emotiv TestBench stored them wrapped around 16 bits. The repair is exact.`,
    );
  if (unfitting.length > 0) {
    warnings.push(
      `${labelsOf(unfitting)}: the header's range does not fit in 16 bits, and the samples do not match Emotiv's known fault. They were not repaired and may be wrong.`,
    );
  }
  const converters = signals.map((signal, index) =>
    fitting.includes(signal) ? unwrappedUv : converterFor(signal, channels[index], header),
  );

  return {
    name: source.name,
    format: header.format,
    channels,
    ...readTimeline(source, header, warnings),
    warnings,
    read: (indices, span) =>
      readDigital(
        source,
        header,
        indices.map((index) => signals[index]),
        span,
      ).map((digital, position) => digital.map((value) => converters[indices[position]](value))),
    startedAt: null,
    close() {},
  };
}

export const edf: Format = {
  name: 'EDF or BDF',
  extensions: ['.edf', '.bdf'],
  recognises: looksLikeEdf,
  open: openEdf,
};
