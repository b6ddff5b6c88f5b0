// What all Muse headbands share.
import type { Words } from '../../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { StreamHeader } from '../../../src-shared/signal/stream.ts';
import type { SampleSink, SideSink } from '../driver.ts';
import { PacketOrder } from '../packet-order.ts';

export const MUSE_CHANNELS = ['TP9', 'AF7', 'AF8', 'TP10'];
export const MUSE_RATE_HZ = 256;

export const SERVICE = 'fe8d';
export const museUuid = (number: string): string => `273e${number}4c4d454d96bef03bac821358`;
export const CONTROL = museUuid('0001');

export interface StreamSink extends Pick<SampleSink, 'samples' | 'lost' | 'report'> {
  stream?(header: Omit<StreamHeader, 'source'>): SideSink;
}

const axes = (name: string): string[] => ['X', 'Y', 'Z'].map((axis) => `${name} ${axis}`);
export const PULSE_RATE_HZ = 64;
export const ACCELERATION = { kind: 'motion', channels: axes('Acc'), unit: 'g', sampleRateHz: 52 } as const;
export const ROTATION = { kind: 'motion', channels: axes('Gyro'), unit: '°/s', sampleRateHz: 52 } as const;
export const G_PER_COUNT = 1 / 16_384;
export const DEGREES_PER_COUNT = 0.0074768;

/** For a sensor of the headband other than its electrodes. Each has a counter of its own. */
export function sideOrder(
  sink: StreamSink,
  header: Omit<StreamHeader, 'source'>,
  samplesPerPacket: number,
  counterCycle: number,
): PacketOrder {
  // Opened with its first samples, so that a sensor that is silent leaves no empty stream.
  let side: SideSink | undefined;
  return new PacketOrder(
    { sampleRateHz: header.sampleRateHz, samplesPerPacket, counterCycle },
    {
      samples: (block) => (side ??= sink.stream?.(header))?.samples(block),
      lost: (count, reason) => side?.lost(count, reason),
    },
  );
}

/** Turns the notifications of one connection into samples. */
export interface Decoder {
  add(uuid: string, bytes: Buffer, atMs: number): void;
  readonly held: SampleBlock[];
  /** Delivers what is still held. */
  flush(): void;
}

interface Step {
  command: string;
  /** Before the next, as a share of the usual pause. Without it, the next follows the reply. */
  pause?: number;
}

/** One generation of the headband's protocol. */
export interface Firmware {
  /** What follows the headband's own name. */
  nameSuffix: string;
  warnings: Words[];
  rangeUv: [number, number];
  eegUuids: string[];
  /** Where the battery is reported, if not with the EEG. */
  telemetryUuid?: string;
  pulseUuids: string[];
  motionUuids: string[];
  /** The preset that adds the pulse to the four electrodes. */
  pulsePreset: string;
  startSteps(preset: string): Step[];
  keepAliveCommand?: string;
  decoder(sink: StreamSink): Decoder;
}

export function reportBattery(sink: Pick<SampleSink, 'report'>, batteryPercent: unknown): void {
  if (typeof batteryPercent === 'number' && batteryPercent >= 0 && batteryPercent <= 100)
    sink.report({ batteryPercent });
}
