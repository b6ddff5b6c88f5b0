// A short recording that tells whether a headset and its driver agree, and can be sent to whoever mends the driver.
import { say, type Words } from '../messages/message.ts';
import type { DataKind } from '../study/session/session.ts';
import type { Finding } from './types.ts';

/** Half with open eyes, and half with closed. */
export const TRIAL_SEC = 20;

export type TrialStage = 'connecting' | 'eyes-open' | 'eyes-closed';

export const CAPTURE_NOTICE = say`The report holds the EEG signal of whoever wore the headset, so ask them before you pass it on. It holds no code, name or secret.`;

/** Either `bytes`, in base64, or `json`. */
export interface Frame {
  /** From the start of connecting. */
  atMs: number;
  channel: string;
  bytes?: string;
  json?: unknown;
}

export interface TrialReport {
  format: 'stillwave-headset-report';
  formatVersion: 1;
  notice: Words;
  computer: Record<'stillwave' | 'node' | 'system', string> & { electron?: string };
  driver: string;
  /** Null if it could not be connected. */
  headset: { channels: string[]; sampleRateHz: number; dataKind: DataKind; warnings: string[] } | null;
  checks: Finding[];
  capture: {
    /** When the samples that were judged began; null if they never did. */
    startMs: number | null;
    isCutShort: boolean;
    frames: Frame[];
  };
}
