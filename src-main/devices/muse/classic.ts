// Muse 2016, 2 and S: each electrode has a characteristic, and a shared counter ties their packets together.
import { range } from '../../../src-shared/numbers.ts';
import { emptyBlock } from '../../../src-shared/signal/signal.ts';
import { PacketOrder } from '../packet-order.ts';
import {
  ACCELERATION,
  DEGREES_PER_COUNT,
  G_PER_COUNT,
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

const EEG = ['0003', '0004', '0005', '0006'].map(museUuid);
const PULSE = ['000f', '0010', '0011'].map(museUuid);
const MOTION = new Map([
  [museUuid('000a'), { header: ACCELERATION, scale: G_PER_COUNT }],
  [museUuid('0009'), { header: ROTATION, scale: DEGREES_PER_COUNT }],
]);
const TELEMETRY = museUuid('000b');
const PACKET_BYTES = 20;
const SAMPLES_PER_PACKET = 12;
/** A channel's packet is given up once this many later groups have begun, which takes 0.19 s. */
const WAITING_GROUPS = 4;
const REMEMBERED_GROUPS = 16;

const toUv = (count: number): number => (count - 2048) * 0.48828125;

/** Two 12-bit samples in every three bytes, high bits first. */
function samplesOf(packet: Buffer): Float32Array {
  return Float32Array.from({ length: SAMPLES_PER_PACKET }, (_, index) => {
    const word = packet.readUInt16BE(2 + ((3 * index) >> 1));
    return toUv(index % 2 === 0 ? word >> 4 : word & 0xfff);
  });
}

interface Group {
  counter: number;
  atMs: number;
  channels: Map<number, Float32Array>;
}

/** Joins the packets that channels with a characteristic each send under one counter. */
class Groups {
  readonly order: PacketOrder;
  readonly #channelCount: number;
  /** Oldest first. */
  readonly #open: Group[] = [];
  /** The counters last passed on, so that a straggler does not begin its group again. */
  #passed: number[] = [];

  constructor(order: PacketOrder, channelCount: number) {
    this.order = order;
    this.#channelCount = channelCount;
  }

  add(counter: number, channel: number, samples: Float32Array, atMs: number): void {
    if (this.#passed.includes(counter)) return;
    let group = this.#open.find((each) => each.counter === counter);
    if (!group) this.#open.push((group = { counter, atMs, channels: new Map() }));
    group.channels.set(channel, samples);
    while (this.#open.length > WAITING_GROUPS || this.#open.at(0)?.channels.size === this.#channelCount)
      this.#passOldest();
  }

  flush(): void {
    // The newest packet may lack channels only because the stream ended, which is no loss, so it is dropped.
    if (this.#passed.length > 0 && (this.#open.at(-1)?.channels.size ?? Infinity) < this.#channelCount)
      this.#open.pop();
    while (this.#open.length > 0) this.#passOldest();
    this.order.restart();
  }

  #passOldest(): void {
    const { counter, atMs, channels } = this.#open.shift()!;
    this.#passed = [...this.#passed.slice(1 - REMEMBERED_GROUPS), counter];
    const block = emptyBlock(this.#channelCount, [...channels.values()][0].length);
    for (const [channel, samples] of channels) block[channel] = samples;
    this.order.add(counter, block, atMs);
  }
}

function classicDecoder(sink: StreamSink): Decoder {
  const counterCycle = 0x10000;
  const eeg = new Groups(
    new PacketOrder({ sampleRateHz: MUSE_RATE_HZ, samplesPerPacket: SAMPLES_PER_PACKET, counterCycle }, sink),
    EEG.length,
  );
  const channels = ['PPG ambient', 'PPG infrared', 'PPG red'];
  const pulse = new Groups(
    sideOrder(sink, { kind: 'ppg', channels, unit: 'counts', sampleRateHz: PULSE_RATE_HZ }, 6, counterCycle),
    PULSE.length,
  );
  const motion = new Map(
    [...MOTION].map(([uuid, { header, scale }]) => [
      uuid,
      { scale, order: sideOrder(sink, header, 3, counterCycle) },
    ]),
  );
  return {
    add(uuid, bytes, atMs) {
      if (uuid === TELEMETRY && bytes.length >= 4) reportBattery(sink, bytes.readUInt16BE(2) / 512);
      if (bytes.length !== PACKET_BYTES) return;
      const counter = bytes.readUInt16BE(0);
      if (EEG.includes(uuid)) eeg.add(counter, EEG.indexOf(uuid), samplesOf(bytes), atMs);
      if (PULSE.includes(uuid))
        pulse.add(
          counter,
          PULSE.indexOf(uuid),
          Float32Array.from(range(6), (at) => bytes.readUIntBE(2 + 3 * at, 3)),
          atMs,
        );
      const axes = motion.get(uuid);
      axes?.order.add(
        counter,
        range(3).map((axis) =>
          Float32Array.from(range(3), (at) => axes.scale * bytes.readInt16BE(2 + 6 * at + 2 * axis)),
        ),
        atMs,
      );
    },
    get held() {
      return eeg.order.held;
    },
    flush() {
      pulse.flush();
      for (const { order } of motion.values()) order.restart();
      eeg.flush();
    },
  };
}

export const CLASSIC: Firmware = {
  nameSuffix: '',
  warnings: [],
  rangeUv: [toUv(0), toUv(4095)],
  eegUuids: EEG,
  telemetryUuid: TELEMETRY,
  pulseUuids: PULSE,
  motionUuids: [...MOTION.keys()],
  pulsePreset: 'p51',
  // Version, halt, which sensors, status, start.
  startSteps: (preset) => ['v1', 'h', preset, 's', 'd'].map((command) => ({ command })),
  keepAliveCommand: 'k',
  decoder: classicDecoder,
};
