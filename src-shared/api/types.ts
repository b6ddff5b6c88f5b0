// What the API returns and pushes, beyond the study's own types.
import type { Evaluation } from '../analysis/evaluation/evaluation.ts';
import type { Words } from '../messages/message.ts';
import type { Contact } from '../signal/contact.ts';
import type { Montage, SampleBlock } from '../signal/signal.ts';
import type { StreamKind } from '../signal/stream.ts';
import type { Protocol } from '../study/protocol/protocol.ts';
import type { RunPlan, RunState } from '../study/run/run-state.ts';
import type { Annotation, DataKind, Gap, Phase } from '../study/session/session.ts';

export interface AppInfo {
  version: string;
  workspace: string;
  /** Without them, the window shows its own file chooser. */
  nativeDialogs: boolean;
  /** The secret itself never leaves the main process. */
  hasCortexSecret: boolean;
  isCortexSecretSealed: boolean;
}

export interface Participant {
  code: string;
  createdAt: string;
}

/** The id of the source that is only a clock. */
export const NO_DEVICE = 'none';

export interface DeviceListing {
  id: string;
  name: string;
  description: Words;
  dataKind: DataKind;
  /** For drivers whose address a user may have to type. */
  addressHint?: Words;
  /** Whether it can be recorded beside a headset. `only` if it gives no EEG. */
  asSensor?: 'also' | 'only';
}

/** A headset that a scan found. */
export interface FoundDevice {
  /** What `recording.connect` takes: the driver's id, a colon and an address. */
  id: string;
  name: string;
  detail: Words;
  /** It does not say what it holds, so `=KIND` must follow its id. */
  needsKind?: boolean;
  /** Where it is not the driver's own. */
  dataKind?: DataKind;
}

/** One thing that `stillwave doctor` looked at. */
export interface Finding {
  subject: Words;
  /** `absent`: something optional is not set up. `fault`: something that should work does not. */
  status: 'ok' | 'absent' | 'fault';
  /** What was found and, unless all is well, the remedy. */
  text: Words;
}

export interface Headset extends Montage {
  name: string;
  dataKind: DataKind;
  /** Seconds of signal per second. Real headsets have 1. */
  speed: number;
  /** The lowest and the highest value that the amplifier can give, where that is known. */
  rangeUv?: [number, number];
  warnings: Words[];
}

export interface VisitStatus {
  sessionId: number;
  participant: string;
  dataKind: DataKind;
  protocol: Protocol;
  plan: RunPlan;
  state: RunState;
  /** Whether the timed step waits because its signal broke off. */
  isBroken: boolean;
  sampleCount: number;
  phases: Phase[];
  gaps: Gap[];
  annotations: Annotation[];
}

export interface Health {
  electrodes: { name: string; contact: Contact }[];
  batteryPercent: number | null;
  /** Absent unless a source gives the heart. The rate is null while no heartbeat is found. */
  heart?: { bpm: number | null };
}

/** A source beside the headset. */
export interface SensorStatus extends Pick<Headset, 'name' | 'dataKind' | 'warnings'> {
  device: string;
  kinds: StreamKind[];
  batteryPercent: number | null;
  outage: Outage | null;
}

/** A time without samples. */
export interface Outage {
  /** One or more whole sentences. */
  cause: Words;
  /** Whether trying again is of no use. */
  isFinal: boolean;
}

/** The state of the LSL marker streams. */
export interface MarkerLinks {
  isSending: boolean;
  inlet: { name: string; isConnected: boolean } | null;
  fault: Words | null;
}

export interface RecorderStatus {
  headset: Headset | null;
  canMeasureImpedance: boolean;
  outage: Outage | null;
  sensors: SensorStatus[];
  /** The running visit, or the last one until it is dismissed. */
  visit: VisitStatus | null;
  markers: MarkerLinks;
  /** Why the session cannot be saved, until it can. */
  fault: Words | null;
}

/** Once a session stores signal, `startSample` is on its clock. Before that it counts from connection. */
export interface LiveSamples {
  startSample: number;
  block: SampleBlock;
}

export interface ImportResult {
  /** The sessions that were added. */
  sessions: number[];
  /** Those that were already in the workspace. */
  existing: number[];
  warnings: Words[];
}

export interface StoredResult {
  id: number;
  createdAt: string;
  evaluation: Evaluation;
}

export interface ModelSummary extends StoredResult {
  name: string;
}

export interface FolderListing {
  path: string;
  parent: string | null;
  entries: { name: string; path: string; isFolder: boolean }[];
}
