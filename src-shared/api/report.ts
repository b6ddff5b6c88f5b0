import { z } from 'zod';
import { PARTICIPANT_LANGUAGES } from '../messages/languages.ts';
import type { Words } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import { summarySchema } from '../reports/sections.ts';

/** The caller hands over the summary that it shows, so the PDF cannot differ from it. */
export const reportRequestSchema = z.strictObject({
  summary: summarySchema,
  language: z.enum(PARTICIPANT_LANGUAGES).default('en'),
  path: z
    .string()
    .min(1, rule`Say where the report should go.`)
    .max(4096),
  overwrite: z.boolean().default(false),
});

export interface ReportResult {
  path: string;
  pageCount: number;
  /** They name what was cut, and the characters that could not be printed. */
  warnings: Words[];
}
