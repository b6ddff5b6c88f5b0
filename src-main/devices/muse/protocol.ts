// What all Muse headbands share.
import type { Words } from '../../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { SampleSink } from '../driver.ts';

export const MUSE_CHANNELS = ['TP9', 'AF7', 'AF8', 'TP10'];
export const MUSE_RATE_HZ = 256;

export const SERVICE = 'fe8d';
export const museUuid = (number: string): string => `273e${number}4c4d454d96bef03bac821358`;
export const CONTROL = museUuid('0001');

export type StreamSink = Pick<SampleSink, 'samples' | 'lost' | 'report'>;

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
  startSteps: Step[];
  keepAliveCommand?: string;
  decoder(sink: StreamSink): Decoder;
}

export function reportBattery(sink: Pick<SampleSink, 'report'>, batteryPercent: unknown): void {
  if (typeof batteryPercent === 'number' && batteryPercent >= 0 && batteryPercent <= 100)
    sink.report({ batteryPercent });
}
