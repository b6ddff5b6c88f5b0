// Brain Products, "BrainVision Core Data Format 1.0", and the further keys that Analyzer writes.
import { MAX_CHANNEL_COUNT } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { anyOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { NUMBER_TYPES, type NumberType } from '../number-types.ts';
import { fieldsOf, parseSections, type Section } from './sections.ts';

const TYPES: Record<string, NumberType> = {
  INT_16: NUMBER_TYPES.int16,
  UINT_16: NUMBER_TYPES.uint16,
  INT_32: NUMBER_TYPES.int32,
  IEEE_FLOAT_32: NUMBER_TYPES.float32,
};

export interface VisionHeader {
  dataFile: string;
  markerFile: string;
  sampleRateHz: number;
  /** Zero where the header does not say. */
  statedSampleCount: number;
  isVectorised: boolean;
  /** For an ASCII data file. The fields below then describe its numbers once they have been read. */
  text?: { skippedLines: number; skippedColumns: number };
  type: NumberType;
  isLittleEndian: boolean;
  offsetBytes: number;
  trailerBytes: number;
  channels: { label: string; unit: string; resolution: number }[];
}

function wrongValue(key: string, text: string | undefined, wanted: Words): UserError {
  return new UserError(
    text
      ? say`the header's ${key} is "${text.slice(0, 40)}", but must be ${wanted}`
      : say`the header does not give ${key}`,
  );
}

function choice(section: Section, key: string, choices: string[], fallback?: string): string {
  const text = section.get(key.toLowerCase()) ?? fallback;
  if (text && choices.includes(text.toUpperCase())) return text.toUpperCase();
  throw wrongValue(key, text, anyOf(choices));
}

function count(section: Section, key: string, lowest = 0, highest = Number.MAX_SAFE_INTEGER): number {
  const text = section.get(key.toLowerCase());
  const value = Number(text ?? 0);
  if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
  throw wrongValue(
    key,
    text,
    lowest > 0 ? say`a whole number from ${lowest} to ${highest}` : say`a whole number`,
  );
}

function readChannel(section: Section, number: number): VisionHeader['channels'][number] {
  const line = section.get(`ch${number}`);
  const [label, , step = '', unit = ''] = fieldsOf(line ?? '');
  const resolution = Number(step || 1);
  // A decimal comma puts the resolution's digits where the unit belongs.
  if (!line || !Number.isFinite(resolution) || resolution === 0 || /^\d+$/.test(unit))
    throw wrongValue(
      `Ch${number}`,
      line,
      say`a name, a reference, a resolution with a decimal point, and a unit`,
    );
  return { label: label || String(number), unit: unit || 'µV', resolution };
}

export function readHeader(bytes: Uint8Array, warnings: Words[]): VisionHeader {
  const section = parseSections(bytes, warnings);
  const [common, ascii, channels] = ['common infos', 'ascii infos', 'channel infos'].map(section);
  const isText = choice(common, 'DataFormat', ['BINARY', 'ASCII']) === 'ASCII';
  const binary = section(isText ? '' : 'binary infos');
  choice(common, 'DataType', ['TIMEDOMAIN'], 'TIMEDOMAIN');
  for (const key of ['SegmentHeaderSize', 'ChannelOffset']) choice(binary, key, ['0'], '0');
  if (common.get('averaged')?.toUpperCase() === 'YES')
    warnings.push(say`It holds an average of segments, not a recording.`);

  const interval = common.get('samplinginterval');
  const intervalUs = Number(interval?.replace(',', '.'));
  // A comma before three digits could also be a thousands separator.
  if (!(intervalUs >= 1 && intervalUs <= 1e9) || /^\d{1,3},\d{3}$/.test(interval!))
    throw wrongValue(
      'SamplingInterval',
      interval,
      say`a number of microseconds, with a decimal point if any`,
    );
  const channelCount = count(common, 'NumberOfChannels', 1, MAX_CHANNEL_COUNT);
  if (channels.has(`ch${channelCount + 1}`))
    throw new UserError(say`the header lists more channels than its NumberOfChannels of ${channelCount}`);
  return {
    dataFile: common.get('datafile') ?? '',
    markerFile: common.get('markerfile') ?? '',
    sampleRateHz: 1e6 / intervalUs,
    statedSampleCount: count(common, 'DataPoints'),
    isVectorised: choice(common, 'DataOrientation', ['MULTIPLEXED', 'VECTORIZED']) === 'VECTORIZED',
    ...(isText && {
      text: { skippedLines: count(ascii, 'SkipLines'), skippedColumns: count(ascii, 'SkipColumns') },
    }),
    type: isText ? NUMBER_TYPES.float64 : TYPES[choice(binary, 'BinaryFormat', Object.keys(TYPES))],
    isLittleEndian: choice(binary, 'UseBigEndianOrder', ['YES', 'NO'], 'NO') === 'NO',
    offsetBytes: count(binary, 'DataOffset'),
    trailerBytes: count(binary, 'TrailerSize'),
    channels: range(channelCount).map((index) => readChannel(channels, index + 1)),
  };
}
