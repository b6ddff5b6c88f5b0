import type { DeviceListing, Headset } from '../../src-shared/api/types.ts';
import type { SampleBlock } from '../../src-shared/signal/signal.ts';

/** Where a connection delivers, in time order. */
export interface SampleSink {
  samples(block: SampleBlock): void;
  /** Samples that should have come next and did not. A count of 0 marks a break in continuity. */
  lost(sampleCount: number, reason: string): void;
  /** A replayed file has run out, and starts again. */
  exhausted(): void;
  /** Nothing more will come. */
  failed(error: Error): void;
}

export interface Connection {
  headset: Headset;
  /** Called once. Nothing is delivered before it returns. */
  start(sink: SampleSink): void;
  /** Called as a session begins to store signal, so that a replay can begin with its file. */
  rewind?(): void;
  close(): Promise<void>;
}

export interface ConnectOptions {
  /** For sources that are not bound to real time. */
  speed: number;
  mainsHz: number;
}

export interface Driver extends DeviceListing {
  /** `address` is what follows the colon in a device id such as `replay:FILE`. */
  connect(address: string, options: ConnectOptions): Promise<Connection>;
}
