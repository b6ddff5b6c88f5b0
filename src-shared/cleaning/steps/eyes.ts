import { z } from 'zod';
import { say } from '../../messages/message.ts';
import { iwasobi } from '../separation/iwasobi.ts';
import { checkSeparable, removeComponents, ruleSchema } from '../separation/remove.ts';
import { eyeComponents } from '../separation/rules.ts';
import { sobi } from '../separation/sobi.ts';
import { defineStep } from '../step.ts';

/** The order of iWASOBI's autoregressive models, and the number of lags of both methods. */
const ORDER = 10;

export const eyes = defineStep({
  schema: z.strictObject({
    id: z.literal('eyes'),
    method: z.enum(['iwasobi', 'sobi']).default('iwasobi'),
    rule: ruleSchema,
    windowSec: z.number().min(1).max(600).default(98),
  }),
  summary: say`Removes blinks and eye movements: the separated components of lowest fractal dimension.`,
  check: (_, montage) => checkSeparable('eyes', montage),
  apply: ({ method, rule, windowSec }, signal) =>
    removeComponents(signal, {
      kind: 'eyes',
      rule,
      windowSec,
      band: 'slow',
      separate: (channels) => ({ iwasobi, sobi })[method](channels, ORDER),
      choose: eyeComponents,
    }),
});
