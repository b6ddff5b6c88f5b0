import { z } from 'zod';
import { summarySchema } from '../reports/sections.ts';

/** The caller hands over the summary that it shows, so the PDF cannot differ from it. */
export const reportRequestSchema = z.strictObject({
  summary: summarySchema,
  path: z.string().min(1, 'Say where the report should go.').max(4096),
  overwrite: z.boolean().default(false),
});

export interface ReportResult {
  path: string;
  pageCount: number;
  /** They name what was cut, and the characters that could not be printed. */
  warnings: string[];
}
