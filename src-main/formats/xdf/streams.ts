// A stream's header, and the samples in its chunks.
import { range } from '../../../src-shared/numbers.ts';
import { NUMBER_TYPES, type NumberType } from '../number-types.ts';
import { countAt } from './chunks.ts';

const { int8, int16, int32, int64, float32, float64 } = NUMBER_TYPES;
const TYPES = new Map<string, NumberType>(
  Object.entries({ int8, int16, int32, int64, float32, double64: float64 }),
);
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
/** MNE-LSL gives a unit as its power of ten. */
const UNIT_BY_POWER = new Map([
  ['0', 'V'],
  ['-3', 'mV'],
  ['-6', 'µV'],
]);

export interface Stream {
  name: string;
  contentType: string;
  /** Zero where samples come at no fixed rate. */
  nominalRateHz: number;
  /** Null for text. */
  numberType: NumberType | null;
  channelCount: number;
  /** The XML of its channels. */
  channelList: string;
  sampleCount: number;
  offsets: { timeSec: number; offsetSec: number }[];
}

/** LSL writes elements without attributes, so no more of XML is needed than this. */
function element(xml: string, name: string): string {
  const start = xml.indexOf(`<${name}>`);
  const end = start < 0 ? -1 : xml.indexOf(`</${name}>`, start);
  return end < 0 ? '' : xml.slice(start + name.length + 2, end);
}

export function textOf(xml: string, name: string): string {
  return element(xml, name)
    .trim()
    .slice(0, 200)
    .replace(
      /&(?:(lt|gt|amp|quot|apos)|#(\d{1,5}|x[\da-fA-F]{1,5}));/g,
      (_, entity?: string, code?: string) =>
        entity ? ENTITIES[entity] : String.fromCodePoint(Number(`0${code}`)),
    );
}

/** Null if the header does not say how its samples are laid out. */
export function parseStream(xml: string): Stream | null {
  const description = element(xml, 'desc');
  const info = xml.replace(`<desc>${description}</desc>`, '');
  const format = textOf(info, 'channel_format');
  const channelCount = Number(textOf(info, 'channel_count'));
  const rateHz = Number(textOf(info, 'nominal_srate').replace(',', '.'));
  if (!Number.isInteger(channelCount) || channelCount < 1 || !(format === 'string' || TYPES.has(format)))
    return null;
  return {
    name: textOf(info, 'name'),
    contentType: textOf(info, 'type'),
    nominalRateHz: rateHz >= 1e-3 && rateHz <= 1e6 ? rateHz : 0,
    numberType: TYPES.get(format) ?? null,
    channelCount,
    channelList: element(description, 'channels'),
    sampleCount: 0,
    offsets: [],
  };
}

export function channelsOf({
  channelList,
  channelCount,
}: Stream): { label: string; unit: string; type: string }[] {
  const listed = channelList.split('<channel>').slice(1);
  return range(channelCount).map((index) => {
    // In a list of another length, there is no telling which label belongs to which channel.
    const xml = listed.length === channelCount ? listed[index] : '';
    const unit = textOf(xml, 'unit');
    return {
      label: textOf(xml, 'label') || textOf(xml, 'name') || `Ch${index + 1}`,
      unit: UNIT_BY_POWER.get(unit) ?? unit,
      type: textOf(xml, 'type'),
    };
  });
}

/**
 * Walks the samples of a chunk, after its stream number. `visit` gets the time stamp, NaN where it is left out, and
 * where the values begin. Gives the number of samples, or null if they do not fill the chunk exactly.
 */
export function walkSamples(
  bytes: Buffer,
  { numberType, channelCount }: Stream,
  visit?: (stampSec: number, at: number) => void,
): number | null {
  const count = countAt(bytes, 0);
  if (!count) return null;
  let at = count.end;
  for (let sample = 0; sample < count.value; sample++) {
    const stampBytes = bytes[at++];
    if (stampBytes !== 0 && stampBytes !== 8) return null;
    visit?.(stampBytes > 0 ? bytes.readDoubleLE(at) : NaN, at + stampBytes);
    at += stampBytes + channelCount * (numberType?.bytes ?? 0);
    for (let channel = 0; !numberType && channel < channelCount; channel++) {
      const length = countAt(bytes, at);
      if (!length) return null;
      at = length.end + length.value;
    }
  }
  return at === bytes.length ? count.value : null;
}

/** The values of one sample of a sound chunk, as a marker's text. */
export function markerText(
  bytes: Buffer,
  view: DataView,
  first: number,
  { numberType, channelCount }: Stream,
): string {
  let at = first;
  const texts = range(channelCount).map((channel) => {
    if (numberType) {
      const value = numberType.get(view, first + channel * numberType.bytes, true);
      return String(
        numberType === float32 && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value,
      );
    }
    const { value, end } = countAt(bytes, at)!;
    at = end + value;
    return bytes.toString('utf8', end, at);
  });
  return texts.filter(Boolean).join(', ');
}
