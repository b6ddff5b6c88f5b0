import { z } from 'zod';
import { bandsStepSchema, selectBands } from './bands.ts';
import { channelsStepSchema, selectChannels } from './channels.ts';
import { forwardStepSchema, selectForward } from './forward.ts';
import { correlationStepSchema, lassoStepSchema, selectByCorrelation, selectByLasso } from './marko.ts';
import { recursiveStepSchema, selectRecursively } from './recursive.ts';
import { ridgeStepSchema, selectByRidge } from './ridge-rfe.ts';
import type { Choice, StepInput } from './step.ts';

export const stepSchema = z.discriminatedUnion('id', [
  channelsStepSchema,
  bandsStepSchema,
  forwardStepSchema,
  recursiveStepSchema,
  ridgeStepSchema,
  lassoStepSchema,
  correlationStepSchema,
]);
export type SelectionStep = z.infer<typeof stepSchema>;

export function runStep(step: SelectionStep, input: StepInput): Choice {
  switch (step.id) {
    case 'channels':
      return selectChannels(step, input);
    case 'bands':
      return selectBands(step, input);
    case 'forward':
      return selectForward(step, input);
    case 'recursive':
      return selectRecursively(step, input);
    case 'lasso':
      return selectByLasso(step, input);
    case 'correlation':
      return selectByCorrelation(step, input);
    case 'ridge-rfe':
      return selectByRidge(step, input);
  }
}
