// The first pass over a file: its streams, and what each is for. Footers only repeat this, so they are not read.
import { MAX_CHANNEL_COUNT } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import type { ByteSource } from '../byte-source.ts';
import { wallClockMs } from '../calendar.ts';
import { MEGABYTE } from '../files.ts';
import { TAGS, visitChunks } from './chunks.ts';
import { isPlausibleTime } from './clock.ts';
import { isSideStream } from './side-streams.ts';
import { channelsOf, parseStream, textOf, walkSamples, type Stream } from './streams.ts';

const MAX_STREAM_COUNT = 256;
const MAX_DAMAGED_COUNT = 100_000;
const MAX_HEADER_BYTES = 32 * MEGABYTE;
/** Recorders measure one for each stream every five seconds. */
const MAX_OFFSET_COUNT = 1_000_000;
/** A stream with more holds measurements, such as gaze, rather than markers. */
const MAX_MARKERS_PER_STREAM = 50_000;

export interface Survey {
  startedAt: string | null;
  streams: Map<number, Stream>;
  /** The numbers, in file order, of the chunks that are damaged. */
  damaged: Set<number>;
}

function startOf(xml: string): string | null {
  const [, local = '', zone = ''] =
    /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.\d+)?(Z|[+-][01]\d:?[0-5]\d)?$/.exec(textOf(xml, 'datetime')) ??
    [];
  if (Number.isNaN(wallClockMs(local.split(/\D/).map(Number)))) return null;
  return local + zone.replace(/(\d\d)(\d\d)/, '$1:$2');
}

export async function survey(
  source: ByteSource,
  tick: (doneFraction: number) => Promise<void>,
  warnings: Words[],
): Promise<Survey> {
  const found: Survey = { startedAt: null, streams: new Map(), damaged: new Set() };
  const unreadable = new Set<number>();
  let headerBytes = 0;
  let offsetCount = 0;
  const isSound = (tag: number, content: Buffer): boolean => {
    if (tag <= TAGS.streamHeader && (headerBytes += content.length) > MAX_HEADER_BYTES)
      throw new UserError(say`its headers are larger than the limit of ${MAX_HEADER_BYTES / MEGABYTE} MB`);
    if (tag === TAGS.fileHeader) found.startedAt = startOf(content.toString());
    if (tag === TAGS.fileHeader || tag > TAGS.clockOffset) return true;
    if (content.length < 4) return false;
    const id = content.readUInt32LE(0);
    const stream = found.streams.get(id);
    if (unreadable.has(id)) return true;
    if (tag === TAGS.streamHeader) {
      if (stream) return true;
      const parsed = parseStream(content.toString('utf8', 4));
      if (parsed) found.streams.set(id, parsed);
      else unreadable.add(id);
      if (found.streams.size + unreadable.size > MAX_STREAM_COUNT)
        throw new UserError(say`it has more than the limit of ${MAX_STREAM_COUNT} streams`);
      return true;
    }
    if (!stream) return false;
    if (tag === TAGS.samples) {
      const count = walkSamples(content.subarray(4), stream);
      stream.sampleCount += count ?? 0;
      return count !== null;
    }
    if (content.length !== 20) return false;
    if (++offsetCount > MAX_OFFSET_COUNT)
      throw new UserError(
        say`it has more than the limit of ${MAX_OFFSET_COUNT.toLocaleString('en')} clock offsets`,
      );
    const [timeSec, offsetSec] = [content.readDoubleLE(4), content.readDoubleLE(12)];
    if (isPlausibleTime(timeSec) && isPlausibleTime(offsetSec)) stream.offsets.push({ timeSec, offsetSec });
    return true;
  };

  let number = 0;
  const { skippedBytes, tailBytes } = await visitChunks(
    source,
    (tag, content) => {
      if (!isSound(tag, content) && found.damaged.add(number).size > MAX_DAMAGED_COUNT)
        throw new UserError(say`it is damaged throughout`);
      return !found.damaged.has(number++);
    },
    tick,
  );
  if (unreadable.size > 0)
    warnings.push(say`Left out ${countOf(unreadable.size, 'stream')} with a damaged header.`);
  if (skippedBytes > 0)
    warnings.push(
      say`Left out ${countOf(skippedBytes, 'byte')} in damaged parts of the file. Samples and markers there are lost.`,
    );
  if (tailBytes > 0)
    warnings.push(
      say`Left out the last ${countOf(tailBytes, 'byte')}, which are damaged or incomplete, as happens when a recorder stops suddenly. Everything before them was read.`,
    );
  return found;
}

export function isEeg(stream: Stream): boolean {
  if (/^(EEG|ExG)$/i.test(stream.contentType)) return true;
  // Streams of contact quality or band power name their channels after electrodes too, but state a type of their own.
  return (
    /^(|signals?|data)$/i.test(stream.contentType) &&
    stream.channelCount <= MAX_CHANNEL_COUNT &&
    channelsOf(stream).some(({ label, type }) => electrodeName(label) !== null || /^EEG$/i.test(type))
  );
}

/** The largest EEG stream, or else the largest regular one, the streams of markers, and those that are kept beside it. */
export function chooseStreams(
  streams: Iterable<Stream>,
  warnings: Words[],
): { main: Stream; markers: Stream[]; sides: Stream[] } {
  const filled = [...streams].filter(({ sampleCount }) => sampleCount > 0);
  const numeric = filled
    .filter(({ numberType }) => numberType)
    .sort((a, b) => b.sampleCount * b.channelCount - a.sampleCount * a.channelCount);
  const main = numeric.find(isEeg) ?? numeric.find(({ nominalRateHz }) => nominalRateHz > 0);
  if (!main) throw new UserError(say`none of its streams holds samples of a signal`);
  if (main.channelCount > MAX_CHANNEL_COUNT)
    throw new UserError(
      say`the stream "${main.name}" has more than the limit of ${MAX_CHANNEL_COUNT} channels`,
    );
  const sides = filled.filter((stream) => stream !== main && isSideStream(stream));
  const markers = filled.filter(
    (stream) =>
      stream !== main &&
      !sides.includes(stream) &&
      stream.sampleCount <= MAX_MARKERS_PER_STREAM &&
      stream.channelCount <= MAX_CHANNEL_COUNT &&
      (!stream.numberType ||
        (stream.nominalRateHz === 0 &&
          (stream.channelCount === 1 || /marker|event|trigger/i.test(stream.contentType)))),
  );
  const unread = filled.filter(
    (stream) => stream !== main && !markers.includes(stream) && !sides.includes(stream),
  );
  if (unread.length > 0)
    warnings.push(
      say`Read the stream "${main.name}" and left out ${unread.map(({ name }) => `"${name}"`).join(', ')}.`,
    );
  return { main, markers, sides };
}
