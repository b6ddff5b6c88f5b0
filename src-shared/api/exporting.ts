import { z } from 'zod';
import type { Words } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';

export const EXPORT_FORMATS = ['edf', 'bdf', 'csv', 'bids', 'dasps', 'ratings-csv', 'ratings-xlsx'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const exportRequestSchema = z.strictObject({
  format: z.enum(EXPORT_FORMATS),
  /** By default, every finished session. */
  sessions: z.array(z.int().min(0)).min(1).max(100_000).optional(),
  path: z
    .string()
    .min(1, rule`Say where the export should go.`)
    .max(4096),
  filter: z.boolean().optional(),
  anonymise: z.boolean().optional(),
  /** Leaves out the further streams, which EDF, BDF and BIDS otherwise carry. */
  eegOnly: z.boolean().optional(),
  overwrite: z.boolean().optional(),
});
export type ExportRequest = z.infer<typeof exportRequestSchema>;

export interface ExportResult {
  path: string;
  /** They name any session that was left out. */
  warnings: Words[];
}

export const carriesStreams = ({ format, eegOnly }: Pick<ExportRequest, 'format' | 'eegOnly'>): boolean =>
  ['edf', 'bdf', 'bids'].includes(format) && !eegOnly;

export const EXPORT_BAND_HZ = [1, 40] as const;

/** Of the one file that is written; null if it is a folder. A format of signals has a file for each session. */
export function extensionOf({ format, sessions }: Pick<ExportRequest, 'format' | 'sessions'>): string | null {
  switch (format) {
    case 'ratings-csv':
      return 'csv';
    case 'ratings-xlsx':
      return 'xlsx';
    case 'bids':
    case 'dasps':
      return null;
    case 'edf':
    case 'bdf':
    case 'csv':
      return sessions?.length === 1 ? format : null;
  }
}

const cells = z.array(z.array(z.union([z.string(), z.number(), z.null()]))).min(1);

/** The caller hands over the cells that it shows. The path's ending chooses CSV or xlsx. */
export const tableRequestSchema = z.strictObject({
  path: z
    .string()
    .max(4096)
    .regex(/\.(csv|xlsx)$/i, rule`The name must end in .csv or .xlsx.`),
  overwrite: z.boolean().default(false),
  cells,
  codebook: cells,
});
