import type { DeviceListing, Finding, FoundDevice, Headset } from '../../src-shared/api/types.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';
import type { StreamHeader } from '../../src-shared/signal/stream.ts';
import type { Settings } from '../../src-shared/study/settings.ts';

/** What a headset says of itself. What is left out stays as it was. */
export interface DeviceReport {
  batteryPercent?: number;
  /** By channel name. */
  contact?: Record<string, 'good' | 'fair' | 'poor'>;
}

/** Where a signal beside the EEG is delivered. */
export type SideSink = Pick<SampleSink, 'samples' | 'lost'>;

/** Where a connection delivers, in time order. */
export interface SampleSink {
  /** `lastSampleMs` is when the last one was measured, on `hostNowMs`, for sources that know. */
  samples(block: SampleBlock, lastSampleMs?: number): void;
  /** Samples that should have come next and did not. A count of 0 marks a break in continuity. */
  lost(sampleCount: number, reason: Words): void;
  /**
   * Opens a further stream. One that `isInStep` has the EEG's clock: each of its blocks comes just before the EEG block
   * that it begins with, and it tells of no losses.
   */
  stream?(header: StreamHeader, isInStep?: boolean): SideSink;
  report(report: DeviceReport): void;
  /** A replayed file has run out, and starts again. */
  exhausted(): void;
  /** Nothing more will come. The recorder closes the connection, and opens another. */
  failed(error: Error): void;
}

/** What a simulated person is going through. */
export interface Mood {
  /** From 0 at rest to 1. */
  stir: number;
  /** While they follow a pacer. */
  breathsPerMin?: number;
}

export interface Connection {
  headset: Headset;
  /** It gives only further streams, and never calls `samples`. */
  isSensor?: boolean;
  /** Called once. Nothing is delivered before it returns. */
  start(sink: SampleSink): void;
  /** Called as a session begins to store signal, so that a replay can begin with its file. */
  rewind?(): void;
  /** For the simulator. */
  imagine?(mood: Mood): void;
  /** What has arrived but is not yet delivered, as its place in time is still in doubt. Oldest first. */
  held?(): SampleBlock[];
  /** An estimate in kΩ by channel name. The test tone is not delivered; its time is reported as lost. */
  measureImpedance?(): Promise<Record<string, number>>;
  /** Safe at any time and more than once. It never rejects or hangs, and nothing is delivered once it resolves. */
  close(): Promise<void>;
}

export type Capture = (channel: string, data: Buffer | object) => void;

export interface DeviceContext {
  settings: Settings;
  /** For sources that are not bound to real time. */
  speed: number;
  /** It is to be recorded beside a headset. */
  asSensor?: boolean;
  /** Null if none is stored. It must never reach a message, a log or the workspace. */
  readCortexSecret(): Promise<string | null>;
  /** Bindings for noble in place of the system's Bluetooth. */
  bluetoothBindings?: object;
  /** For a scan that takes long: everything that it has found so far. */
  onFound?(devices: FoundDevice[]): void;
  /** For a trial: what passes on the wire, by channel. Give it nothing that holds a name or a secret. */
  capture?: Capture;
  /** Ends a scan or an attempt to connect early. It has no effect on a connection that is made. */
  signal: AbortSignal;
}

/** Native libraries are loaded on first use, so that a missing one stops only its own driver. */
export interface Driver extends DeviceListing {
  /** Takes a few seconds, unless it tells `onFound`. If it cannot look, it throws a `UserError` with the remedy. */
  scan?(context: DeviceContext): Promise<FoundDevice[]>;
  /** For `stillwave doctor`. It never throws, and connects to no headset. */
  check?(context: DeviceContext): Promise<Finding[]>;
  /**
   * `address` is what follows the colon in a device id such as `replay:FILE`. It gives up within a bounded time, with
   * a `UserError` that names the remedy, and leaves nothing open.
   */
  connect(address: string, context: DeviceContext): Promise<Connection>;
}

/** What a connection that `isSensor` says of itself. It has no clock but its streams'. */
export function sensorNamed(name: string, warnings: Words[]): Headset {
  return { name, channels: [], sampleRateHz: 1, dataKind: 'measured', speed: 1, warnings };
}
