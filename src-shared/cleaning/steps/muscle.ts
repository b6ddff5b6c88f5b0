import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { canonicalSeparation } from '../separation/cca.ts';
import { checkSeparable, removeComponents, ruleSchema } from '../separation/remove.ts';
import { muscleComponents } from '../separation/rules.ts';
import { defineStep } from '../step.ts';

export const muscle = defineStep({
  schema: z.strictObject({
    id: z.literal('muscle'),
    rule: ruleSchema,
    windowSec: z.number().min(1).max(600).default(4),
    ratio: z.number().positive().default(10),
  }),
  summary: say`Removes muscle activity, separated by canonical correlation (BSS-CCA).`,
  check: (_, montage) => checkSeparable('muscle', montage),
  apply: ({ rule, windowSec, ratio }, signal) =>
    removeComponents(signal, {
      kind: 'muscle',
      rule,
      windowSec,
      band: 'fast',
      separate: canonicalSeparation,
      choose: (components) => muscleComponents(components, signal.sampleRateHz, ratio),
    }),
});
