import type { z } from 'zod';
import type { ApiEvent, FilePurpose, INPUTS, Method, Output } from '../../src-shared/api/contract.ts';
import type { DeviceContext } from '../devices/driver.ts';
import type { DroppedFiles } from '../import/dropped.ts';
import type { Recorder } from '../recording/recorder.ts';
import { Blinding } from '../roster/blinding.ts';
import type { FeatureCache } from '../store/feature-cache.ts';
import type { Workspace } from '../store/files.ts';
import type { Presence } from '../store/locks.ts';
import type { Cipher, SecretStore } from '../store/secrets.ts';
import type { TaskSlot } from './task-slot.ts';

/** What only some hosts can do. */
export interface HostServices {
  chooseFile?(purpose: FilePurpose): Promise<string | null>;
  takeOpenedFiles?(): string[];
  systemCipher?(): Promise<Cipher | null>;
  /** Bindings for noble in place of the system's Bluetooth. */
  bluetoothBindings?: object;
}

export interface Context extends Workspace {
  presence: Presence;
  recorder: Recorder;
  blinding: Blinding;
  tasks: Record<'import' | 'export' | 'safety' | 'trial', TaskSlot>;
  host: HostServices;
  secret: SecretStore;
  cache: FeatureCache;
  dropped: DroppedFiles;
  deviceContext(): DeviceContext;
  emit(event: ApiEvent): void;
  /** Tells every window to read the workspace again, and passes `result` through. */
  changed: <T>(result: T) => T;
}

/** The handlers of all methods that begin with `Feature` and a dot. Their arguments are already validated. */
export type Handlers<Feature extends string = string> = {
  [M in Extract<Method, `${Feature}.${string}`>]: (
    input: z.output<(typeof INPUTS)[M]>,
  ) => Output<M> | Promise<Output<M>>;
};
