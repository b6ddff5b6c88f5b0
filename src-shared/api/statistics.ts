// Kept analyses, and figures and papers as files. The window and the command line compute them; the core stores and writes.
import { z } from 'zod';
import { keptSchema, type KeptAnalysis } from '../analysis/inference/question.ts';
import { paperSchema, svgSchema } from '../paper/paper.ts';

export const FIGURE_FORMATS = ['svg', 'pdf', 'png'] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

const destination = z.strictObject({
  path: z.string().min(1).max(4096),
  overwrite: z.boolean().default(false),
});

export const STATISTICS_INPUTS = {
  'analyses.list': z.undefined(),
  'analyses.keep': keptSchema,
  'analyses.remove': z.strictObject({ id: z.int().positive() }),
  'export.figure': z.strictObject({ svg: svgSchema, format: z.enum(FIGURE_FORMATS) }),
  'export.paper': destination.extend({ paper: paperSchema }),
};

export interface StatisticsOutputs {
  'analyses.list': KeptAnalysis[];
  'analyses.keep': { id: number };
  'export.figure': Uint8Array;
  'export.paper': { path: string };
}
