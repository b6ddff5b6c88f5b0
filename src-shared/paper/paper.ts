// A write-up, worded and drawn, as it goes to the core to be written.
import { z } from 'zod';

const text = z.string();
export const svgSchema = z
  .string()
  .max(20_000_000)
  .regex(/^<svg [^>]*viewBox="0 0 \d{1,4}(\.\d+)? \d{1,5}(\.\d+)?"/);

const blockSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('heading'), level: z.literal([1, 2]), text }),
  z.strictObject({ kind: z.literal('text'), text }),
  z.strictObject({
    kind: z.literal('table'),
    caption: text,
    head: z.array(text).min(1),
    rows: z.array(z.array(text)),
    note: text.optional(),
  }),
  z.strictObject({
    kind: z.literal('figure'),
    caption: text,
    name: z.string().regex(/^[\w-]+$/),
    svg: svgSchema,
  }),
]);
export type PaperBlock = z.infer<typeof blockSchema>;

export const paperSchema = z.strictObject({
  title: text,
  blocks: z.array(blockSchema),
  files: z.array(z.tuple([z.string().regex(/^(data\/)?[\w-]+\.\w+$/), text])),
});
export type Paper = z.infer<typeof paperSchema>;
