// LSL streams of the heart, the skin, breathing, the eyes and motion.
import type { FoundDevice } from '../../../src-shared/api/types.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { clause, listed, say, type Words } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import {
  STREAM_KINDS,
  STREAM_TITLES,
  intervalsHeader,
  type StreamHeader,
  type StreamKind,
} from '../../../src-shared/signal/stream.ts';
import { uniqueNames } from '../../formats/channels.ts';
import { intervalMsOf } from '../../formats/file-streams.ts';
import { groupStreams, kindOfStream, streamKindOf } from '../../formats/stream-kinds.ts';
import { IntervalFeed, rateFeed, rateHeader } from '../beat-feeds.ts';
import type { SampleSink } from '../driver.ts';
import type { ChannelEntry, EegChannel } from './channels.ts';
import {
  FORMAT,
  MAX_CHANNELS,
  MAX_RATE_HZ,
  hasKnownFormat,
  idOf,
  isEeg,
  isListedAs,
  printable,
  titleOf,
  type Stream,
} from './streams.ts';

/** Excite-O-Meter sends a Polar H10's ECG without a rate. */
const IRREGULAR_ECG_HZ = 130;

/** `NAME=ecg` says what a stream holds whose name and type do not. */
export function splitAddress(address: string): { place: string; kind?: StreamKind } {
  const kind = STREAM_KINDS.find((one) => address.endsWith(`=${one}`));
  return kind ? { place: address.slice(0, -kind.length - 1), kind } : { place: address };
}

const isNumeric = (stream: Stream): boolean =>
  hasKnownFormat(stream) &&
  stream.format !== FORMAT.text &&
  stream.channelCount >= 1 &&
  stream.channelCount <= MAX_CHANNELS &&
  stream.rateHz <= MAX_RATE_HZ;
const kindOf = (stream: Stream): StreamKind | undefined =>
  isEeg(stream) ? undefined : kindOfStream(stream.name, stream.type);

export function listSensors(streams: Stream[]): FoundDevice[] {
  return streams
    .filter((stream) => isNumeric(stream) && !isEeg(stream))
    .map((stream, _, all) => {
      const kind = kindOf(stream);
      const hasNamesake = all.some(
        (other) => other !== stream && other.name === stream.name && kindOf(other) !== kind,
      );
      return {
        id:
          idOf(
            stream,
            all.filter((other) => kindOf(other) === kind),
          ) + (kind && hasNamesake ? `=${kind}` : ''),
        name: titleOf(stream),
        detail: say`${kind ? STREAM_TITLES[kind] : printable(stream.type, 30)}, from ${printable(stream.host, 60)}`,
        ...(!kind && { needsKind: true }),
      };
    })
    .sort((a, b) => a.id.localeCompare(b.id));
}

/** Those that an address fits. One program often gives all its streams one name, and the heart then comes first. */
function sensorsAt(address: string, streams: Stream[]): Stream[] {
  const { place, kind } = splitAddress(address);
  const named = streams.filter(
    (one) => isNumeric(one) && (place === '' ? kindOf(one) : place === one.name || isListedAs(place, one)),
  );
  const best = kind ?? STREAM_KINDS.find((one) => named.some((stream) => kindOf(stream) === one));
  const fitting = named.filter((stream) => kindOf(stream) === best);
  return fitting.length > 0 ? fitting : named;
}

export function chooseSensor(address: string, streams: Stream[]): Stream {
  const found = sensorsAt(address, streams);
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw new UserError(
      say`Several LSL streams fit: ${listed(listSensors(found).map(({ id }) => printable(id, 200)))}. Choose one.`,
    );
  throw new UserError(
    say`${address === '' ? clause`No sensor was found on LSL` : clause`The LSL stream "${address}" was not found`}. Start LSL streaming in the sensor’s program.`,
  );
}

export interface Side {
  header: StreamHeader;
  channels: EegChannel[];
}

/** The streams within one of LSL. `taken` are the places of its EEG channels. */
export function sidesOf(
  stream: Stream,
  entries: ChannelEntry[],
  given?: StreamKind,
  taken: readonly number[] = [],
): Side[] {
  const whole = given ?? kindOf(stream);
  const source = titleOf(stream);
  if (whole === 'intervals' || whole === 'rate')
    return [
      {
        header: (whole === 'rate' ? rateHeader : intervalsHeader)(source),
        channels: [{ index: 0, name: '', uvPerValue: 1 }],
      },
    ];
  const described = entries.length === stream.channelCount ? entries : [];
  const names = uniqueNames(
    range(stream.channelCount).map((at) => printable(described[at]?.label ?? '', 60) || `Ch${at + 1}`),
  );
  const channels = names.map((name, at) => {
    const holds = taken.includes(at)
      ? undefined
      : (given ?? streamKindOf(described[at]?.type ?? '') ?? streamKindOf(name) ?? whole);
    const sampleRateHz = stream.rateHz || (holds === 'ecg' ? IRREGULAR_ECG_HZ : 0);
    return {
      name,
      unit: printable(described[at]?.unit ?? '', 30),
      sampleRateHz,
      holds: sampleRateHz > 0 ? holds : undefined,
    };
  });
  return groupStreams(channels, source).map(({ header, indices }) => ({
    header,
    channels: indices.map((index) => ({ index, name: names[index], uvPerValue: 1 })),
  }));
}

export function sensorWarnings(stream: Stream, sides: readonly Side[]): Words[] {
  if (sides.length === 0)
    throw new UserError(
      say`Stillwave cannot tell what the LSL stream "${titleOf(stream)}" holds, or it has no rate. Say what it holds, as in lsl:${titleOf(stream)}=ecg.`,
    );
  return stream.rateHz === 0 && sides[0].header.kind === 'ecg'
    ? [say`The LSL stream states no rate, so that of a Polar H10 was taken: ${IRREGULAR_ECG_HZ} Hz.`]
    : [];
}

/** For a stream of single figures. Gives the function that takes what has come. */
export function figureFeed(
  { header }: Side,
  sink: SampleSink,
): ((values: number[], atMs: number) => void) | null {
  if (header.kind === 'rate') {
    const add = rateFeed(sink.stream!(header));
    return (values, atMs) => add(values.at(-1)!, atMs);
  }
  if (header.kind !== 'intervals') return null;
  const feed = new IntervalFeed(sink.stream!(header));
  return (values, atMs) => feed.add(values.map(intervalMsOf), atMs);
}
