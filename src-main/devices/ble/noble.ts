// The part of the noble API that both libraries share. Their own types disagree, and either may be absent.
import type { EventEmitter } from 'node:events';

export interface Characteristic extends EventEmitter {
  uuid: string;
  subscribeAsync(): Promise<unknown>;
  readAsync(): Promise<Buffer | null>;
  writeAsync(data: Buffer, withoutResponse: boolean): Promise<void>;
}

interface Service {
  uuid: string;
  discoverCharacteristicsAsync(uuids: string[]): Promise<Characteristic[]>;
}

export interface Peripheral extends EventEmitter {
  id: string;
  state: string;
  rssi: number;
  advertisement?: { localName?: string; serviceUuids?: string[] };
  connectAsync(): Promise<void>;
  cancelConnect(): void;
  disconnectAsync(): Promise<void>;
  discoverServicesAsync(uuids: string[]): Promise<Service[]>;
}

interface Bindings extends EventEmitter {
  stop?(): void;
  cleanUp?(): void;
  /** With BlueZ: the connection to it, the path of each device by its id, and the properties at each path. */
  _bus?: EventEmitter | null;
  _devices?: Map<string, { path: string }>;
  _objects?: Map<string, { 'org.bluez.Device1'?: { RSSI?: number; Connected?: boolean } }>;
  /** On Linux without BlueZ. */
  _hci?: {
    pollIsDevUp(): void;
    _isDevUp: boolean;
    _socket: EventEmitter & { stop(): void; isDevUp(): boolean };
  } | null;
}

export interface Noble extends EventEmitter {
  /** The first reading starts the bindings. */
  readonly state: string;
  _bindings: Bindings;
  startScanningAsync(serviceUuids: string[], allowDuplicates: boolean): Promise<void>;
  stopScanning(): void;
}
