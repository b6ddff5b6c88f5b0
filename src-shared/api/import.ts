// What an import is asked to do, and what it finds beforehand.
import { z } from 'zod';
import type { Words } from '../messages/message.ts';
import type { StreamKind } from '../signal/stream.ts';
import { participantCodeSchema } from '../study/session/session.ts';
import { readOptionsSchema, type TablePreview } from './reading.ts';

export const MAX_RECORDING_COUNT = 2000;
export const DASPS_VERSIONS = ['preprocessed', 'raw', 'both'] as const;
export type DaspsVersion = (typeof DASPS_VERSIONS)[number];

const path = z.string().min(1).max(4096);

/** A protocol's phases, to be laid over a file without markers. */
export const overlaySchema = z.strictObject({
  protocol: z.string().max(100),
  startSec: z.number().min(0),
  strideSec: z.number().positive().optional(),
  baseline: z.boolean().optional(),
});
export type Overlay = z.infer<typeof overlaySchema>;

const fileChoicesSchema = z.strictObject({
  /** A code of this workspace, or a new one. */
  participant: participantCodeSchema.optional(),
  reading: readOptionsSchema.optional(),
  overlay: overlaySchema.optional(),
});
export type FileChoices = z.infer<typeof fileChoicesSchema>;

export const COLUMN_ROLES = ['file', 'participant', 'label'] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** Each by its heading or its letter. Without `file`, a participant's code is a word of the file names. */
const columnsSchema = z.partialRecord(z.enum(COLUMN_ROLES), z.string().trim().min(1).max(200));
export type AssignedColumns = z.infer<typeof columnsSchema>;

export const importRequestSchema = fileChoicesSchema.extend({
  paths: z.array(path).min(1).max(MAX_RECORDING_COUNT),
  /** A label or ratings table to use in place of the data set's own: a path, or a name within `paths`. */
  labels: path.optional(),
  /** Which column of the label table is which, where its cells do not show it. */
  columns: columnsSchema.optional(),
  dasps: z.enum(DASPS_VERSIONS).optional(),
  /** Whether a code in the data set means the participant who has it in this workspace. */
  sameCodes: z.boolean().optional(),
  /** Only these recordings, each with choices of its own. */
  files: z.array(fileChoicesSchema.extend({ path })).min(1).max(MAX_RECORDING_COUNT).optional(),
});
export type ImportRequest = z.infer<typeof importRequestSchema>;

export interface FilePreview {
  path: string;
  name: string;
  /** As the data set names them; null if it does not. */
  participant: string | null;
  label: string | null;
  /** Null if it could not be opened, or there were too many to open. */
  contents: {
    format: string;
    sampleRateHz: number;
    /** Null for a long file, of which only the start was read. */
    durationSec: number | null;
    channels: { name: string; unit: string; isEeg: boolean; holds?: StreamKind }[];
    warnings: Words[];
    /** The first seconds of the first channels, from `import.look`. */
    traces?: {
      durationSec: number;
      /** Only where there is no EEG. */
      unit?: string;
      channels: { name: string; valuesUv: Float32Array }[];
    };
  } | null;
  /** Set if the user has to confirm how it is read. */
  table: TablePreview | null;
  fault: Words | null;
}

/** The top of a label table, for the user to say which column is which. */
export interface LabelColumns {
  name: string;
  path: string;
  columns: { letter: string; heading: string; cells: string[] }[];
  /** By letter, as far as that is known. */
  assigned: AssignedColumns;
}

export type ImportPreview =
  | { kind: 'columns'; table: LabelColumns }
  | { kind: 'dasps'; preprocessedCount: number; rawCount: number }
  | { kind: 'recordings'; files: FilePreview[]; warnings: Words[]; table?: LabelColumns };
