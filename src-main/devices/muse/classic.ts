// Muse 2016, 2 and S: each electrode has a characteristic, and a shared counter ties their packets together.
import { emptyBlock, type SampleBlock } from '../../../src-shared/signal/signal.ts';
import { PacketOrder } from '../packet-order.ts';
import {
  type Decoder,
  type Firmware,
  MUSE_RATE_HZ,
  museUuid,
  reportBattery,
  type StreamSink,
} from './protocol.ts';

const EEG = ['0003', '0004', '0005', '0006'].map(museUuid);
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

class ClassicDecoder implements Decoder {
  readonly #sink: StreamSink;
  readonly #order: PacketOrder;
  /** Oldest first. */
  readonly #open: Group[] = [];
  /** The counters last passed on, so that a straggler does not begin its group again. */
  #passed: number[] = [];

  constructor(sink: StreamSink) {
    this.#sink = sink;
    this.#order = new PacketOrder(
      { sampleRateHz: MUSE_RATE_HZ, samplesPerPacket: SAMPLES_PER_PACKET, counterCycle: 0x10000 },
      sink,
    );
  }

  add(uuid: string, bytes: Buffer, atMs: number): void {
    if (uuid === TELEMETRY && bytes.length >= 4) reportBattery(this.#sink, bytes.readUInt16BE(2) / 512);
    if (!EEG.includes(uuid) || bytes.length !== PACKET_BYTES) return;
    const counter = bytes.readUInt16BE(0);
    if (this.#passed.includes(counter)) return;
    let group = this.#open.find((each) => each.counter === counter);
    if (!group) this.#open.push((group = { counter, atMs, channels: new Map() }));
    group.channels.set(EEG.indexOf(uuid), samplesOf(bytes));
    while (this.#open.length > WAITING_GROUPS || this.#open.at(0)?.channels.size === EEG.length)
      this.#passOldest();
  }

  get held(): SampleBlock[] {
    return this.#order.held;
  }

  flush(): void {
    while (this.#open.length > 0) this.#passOldest();
    this.#order.restart();
  }

  #passOldest(): void {
    const { counter, atMs, channels } = this.#open.shift()!;
    this.#passed = [...this.#passed.slice(1 - REMEMBERED_GROUPS), counter];
    const block = emptyBlock(EEG.length, SAMPLES_PER_PACKET);
    for (const [channel, samples] of channels) block[channel] = samples;
    this.#order.add(counter, block, atMs);
  }
}

export const CLASSIC: Firmware = {
  nameSuffix: '',
  warnings: [],
  rangeUv: [toUv(0), toUv(4095)],
  eegUuids: EEG,
  telemetryUuid: TELEMETRY,
  // Version, halt, four electrodes and no pulse sensor, status, start.
  startSteps: ['v1', 'h', 'p21', 's', 'd'].map((command) => ({ command })),
  keepAliveCommand: 'k',
  decoder: (sink) => new ClassicDecoder(sink),
};
