import { z } from 'zod';
import { UserError } from '../errors.ts';
import { say, type Words } from '../messages/message.ts';
import type { Montage } from '../signal/signal.ts';
import { qualitySchema } from './epochs/quality.ts';
import { checkRepair, repairSchema } from './epochs/repair.ts';
import type { Removal, Signal, SignalStep } from './step.ts';
import { SIGNAL_STEPS } from './steps/index.ts';

export const cleaningStepSchema = z.discriminatedUnion('id', [
  qualitySchema,
  repairSchema,
  ...SIGNAL_STEPS.map(({ schema }) => schema),
]);
export type CleaningStep = z.infer<typeof cleaningStepSchema>;
type ContinuousStep = Exclude<CleaningStep, { id: 'quality' | 'repair' }>;

export const CLEANING_LIST: { id: string; summary: Words }[] = [
  ...SIGNAL_STEPS.map(({ schema, summary }) => ({ id: schema.shape.id.value, summary })),
  { id: 'quality', summary: say`Leaves out epochs that are flat, railed, too large or too spiky.` },
  {
    id: 'repair',
    summary: say`Repairs a few bad channels of an epoch from their neighbours, or else leaves it out.`,
  },
];

/** Steps on continuous signal run in the order given. Then epochs are cut, pass the quality gate, and are repaired. */
export interface CleaningPlan {
  continuous: ContinuousStep[];
  quality: z.infer<typeof qualitySchema> | undefined;
  repair: z.infer<typeof repairSchema> | undefined;
  /** Of the cleaned signal. */
  montage: Montage;
}

function stepFor({ id }: ContinuousStep): SignalStep {
  return SIGNAL_STEPS.find(({ schema }) => schema.shape.id.value === id) as SignalStep;
}

/** Refuses, with the reason, steps that cannot work on this montage. */
export function planCleaning(
  steps: readonly CleaningStep[],
  { channels, sampleRateHz }: Montage,
): CleaningPlan {
  for (const id of ['quality', 'repair'])
    if (steps.filter((step) => step.id === id).length > 1)
      throw new UserError(say`The step "${id}" can be used only once.`);
  const continuous = steps.filter(
    (step): step is ContinuousStep => step.id !== 'quality' && step.id !== 'repair',
  );
  const montage = continuous.reduce((given, step) => stepFor(step).check(step, given), {
    channels,
    sampleRateHz,
  });
  const repair = steps.find((step) => step.id === 'repair');
  if (repair) checkRepair(repair, montage);
  return { continuous, quality: steps.find((step) => step.id === 'quality'), repair, montage };
}

/** The spans of the removals are in samples of the signal that is given. */
export function cleanSignal(
  { continuous }: CleaningPlan,
  given: Signal,
): { signal: Signal; removals: Removal[] } {
  let signal = given;
  const removals: Removal[] = [];
  for (const step of continuous) {
    const scale = given.sampleRateHz / signal.sampleRateHz;
    const result = stepFor(step).apply(step, signal);
    signal = result.signal;
    for (const { startSample, sampleCount, ...rest } of result.removals)
      removals.push({
        ...rest,
        startSample: Math.round(startSample * scale),
        sampleCount: Math.round(sampleCount * scale),
      });
  }
  return { signal, removals };
}
