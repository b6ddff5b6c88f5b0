// Muse S Athena: all sensors share one characteristic, in tagged blocks. The format is reverse-engineered.
import { say } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { StreamHeader } from '../../../src-shared/signal/stream.ts';
import { PacketOrder } from '../packet-order.ts';
import {
  ACCELERATION,
  DEGREES_PER_COUNT,
  G_PER_COUNT,
  MUSE_CHANNELS,
  MUSE_RATE_HZ,
  museUuid,
  PULSE_RATE_HZ,
  reportBattery,
  ROTATION,
  sideOrder,
  type Decoder,
  type Firmware,
  type StreamSink,
} from './protocol.ts';

export interface TaggedBlock {
  tag: number;
  counter: number;
  payload: Buffer;
}

const PACKET_HEADER_BYTES = 9;
const BLOCK_HEADER_BYTES = 5;
const PAYLOAD_BYTES = new Map([
  [0x11, 28],
  [0x12, 28],
  [0x34, 30],
  [0x35, 40],
  [0x36, 40],
  [0x47, 36],
  [0x53, 24],
  [0x98, 20],
]);
/** This block takes the rest of its packet. */
const LONG_BATTERY_TAG = 0x88;
const BATTERY_TAGS = [0x98, LONG_BATTERY_TAG];
/** Channels by tag. The first four are the electrodes. */
const EEG_WIDTHS = new Map([
  [0x11, 4],
  [0x12, 8],
]);
const VALUES_PER_BLOCK = 16;

const toUv = (count: number): number => ((count - 8192) * 1450) / 16383;

/** The whole blocks of a notification. A packet is given up at a tag of unknown length. */
export function* blocksOf(notification: Buffer): Generator<TaggedBlock> {
  for (let rest = notification; rest.length > 0 && rest[0] >= PACKET_HEADER_BYTES;) {
    const packet = rest.subarray(0, rest[0]);
    rest = rest.subarray(rest[0]);
    for (let at = PACKET_HEADER_BYTES; at + BLOCK_HEADER_BYTES < packet.length;) {
      const [tag, counter] = packet.subarray(at);
      const start = at + BLOCK_HEADER_BYTES;
      at = tag === LONG_BATTERY_TAG ? packet.length : start + (PAYLOAD_BYTES.get(tag) ?? Infinity);
      if (at <= packet.length) yield { tag, counter, payload: packet.subarray(start, at) };
    }
  }
}

/** 14-bit values, low bits first, sample by sample. */
function samplesOf(payload: Buffer, width: number): SampleBlock {
  return MUSE_CHANNELS.map((_, channel) =>
    Float32Array.from({ length: VALUES_PER_BLOCK / width }, (_, sample) => {
      const bit = 14 * (sample * width + channel);
      const bytes = payload.readUIntLE(bit >> 3, Math.min(3, payload.length - (bit >> 3)));
      return toUv((bytes >> (bit & 7)) & 0x3fff);
    }),
  );
}

const OPTICS_TAG = 0x34;
const MOTION_TAG = 0x47;
/** OpenMuse's reading of the four channels of the smallest preset. */
const OPTICS = ['PPG left NIR', 'PPG right NIR', 'PPG left IR', 'PPG right IR'];

/** Three samples of four 20-bit values, low bits first. */
function opticsOf(payload: Buffer): SampleBlock {
  return OPTICS.map((_, channel) =>
    Float32Array.from(range(3), (sample) => {
      const bit = 20 * (sample * OPTICS.length + channel);
      return (payload.readUIntLE(bit >> 3, 3) >> (bit & 7)) & 0xfffff;
    }),
  );
}

/** Three samples of six values: acceleration, then rotation. */
function axesOf(payload: Buffer, first: number, scale: number): SampleBlock {
  return range(3).map((axis) =>
    Float32Array.from(range(3), (sample) => scale * payload.readInt16LE(2 * (6 * sample + first + axis))),
  );
}

class AthenaDecoder implements Decoder {
  readonly #sink: StreamSink;
  /** A preset has one kind of EEG block, and the first shows which. */
  #eeg: { tag: number; order: PacketOrder } | undefined;

  readonly #sides: { tag: number; order: PacketOrder; decode(payload: Buffer): SampleBlock }[];

  constructor(sink: StreamSink) {
    this.#sink = sink;
    const order = (header: Omit<StreamHeader, 'source'>): PacketOrder => sideOrder(sink, header, 3, 256);
    this.#sides = [
      {
        tag: OPTICS_TAG,
        order: order({ kind: 'ppg', channels: OPTICS, unit: 'counts', sampleRateHz: PULSE_RATE_HZ }),
        decode: opticsOf,
      },
      { tag: MOTION_TAG, order: order(ACCELERATION), decode: (payload) => axesOf(payload, 0, G_PER_COUNT) },
      {
        tag: MOTION_TAG,
        order: order(ROTATION),
        decode: (payload) => axesOf(payload, 3, -DEGREES_PER_COUNT),
      },
    ];
  }

  add(_uuid: string, bytes: Buffer, atMs: number): void {
    for (const { tag, counter, payload } of blocksOf(bytes)) {
      if (BATTERY_TAGS.includes(tag) && payload.length >= 2)
        reportBattery(this.#sink, payload.readUInt16LE(0) / 256);
      for (const side of this.#sides)
        if (side.tag === tag) side.order.add(counter, side.decode(payload), atMs);
      const width = EEG_WIDTHS.get(tag);
      if (width === undefined) continue;
      this.#eeg ??= {
        tag,
        order: new PacketOrder(
          { sampleRateHz: MUSE_RATE_HZ, samplesPerPacket: VALUES_PER_BLOCK / width, counterCycle: 256 },
          this.#sink,
        ),
      };
      if (tag === this.#eeg.tag) this.#eeg.order.add(counter, samplesOf(payload, width), atMs);
    }
  }

  get held(): SampleBlock[] {
    return this.#eeg?.order.held ?? [];
  }

  flush(): void {
    for (const { order } of this.#sides) order.restart();
    this.#eeg?.order.restart();
  }
}

export const ATHENA: Firmware = {
  nameSuffix: ' (Athena, experimental)',
  warnings: [
    say`Support for the Muse S Athena is experimental: its format is not published, and its scale in microvolts has not been validated.`,
  ],
  rangeUv: [toUv(0), toUv(16383)],
  eegUuids: [museUuid('0013')],
  pulseUuids: [],
  motionUuids: [],
  pulsePreset: 'p1035',
  startSteps: (preset) => [
    ...['v6', 's', 'h', preset, 's'].map((command) => ({ command, pause: 1 })),
    // The Athena starts streaming only after the start command is sent twice.
    { command: 'dc001', pause: 0.25 },
    { command: 'dc001', pause: 0.25 },
    { command: 'L1', pause: 0 },
  ],
  decoder: (sink) => new AthenaDecoder(sink),
};
