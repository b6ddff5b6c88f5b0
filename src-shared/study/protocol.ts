import { z } from 'zod';
import free from '../../resources/protocols/free.json' with { type: 'json' };
import sixSituations from '../../resources/protocols/six-situations.json' with { type: 'json' };
import { UserError } from '../errors.ts';

const title = z.string().min(1);
/** The key under which a step's answers are stored. */
const form = z.string().min(1);
const durationSec = z.number().positive();

const stepSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('consent'), title, form }),
  z.strictObject({
    kind: z.literal('questionnaire'),
    title,
    form,
    questionnaire: z.enum(['hama', 'sam']),
    /** Items that are not rated again take their answer from this form. */
    startFrom: form.optional(),
    warnWhenSevere: z.boolean().optional(),
  }),
  z.strictObject({ kind: z.literal('ready'), title, instruction: z.string() }),
  z.strictObject({
    kind: z.literal('timed'),
    title,
    name: z.string().min(1),
    durationSec,
    instruction: z.string(),
    showPrompt: z.boolean().optional(),
  }),
  z.strictObject({ kind: z.literal('situation-choice'), title, form }),
  z.strictObject({ kind: z.literal('note'), title, form, instruction: z.string() }),
  z.strictObject({ kind: z.literal('free'), title, durationSec: durationSec.optional() }),
]);

export const situationSchema = z.strictObject({
  title: z
    .string()
    .trim()
    .min(1, 'A situation needs a title.')
    .max(60, 'A title can have at most 60 characters.'),
  prompt: z
    .string()
    .trim()
    .min(1, 'A situation needs a text to recite.')
    .max(600, 'A text can have at most 600 characters.'),
});

const protocolSchema = z.strictObject({
  id: z.string().min(1),
  title,
  description: z.string(),
  situations: z.array(situationSchema),
  steps: z
    .array(
      z.union([
        stepSchema,
        z.strictObject({ kind: z.literal('each-situation'), steps: z.array(stepSchema) }),
      ]),
    )
    .min(1),
});

export type Situation = z.infer<typeof situationSchema>;
export type Protocol = z.infer<typeof protocolSchema>;

export type Step = z.infer<typeof stepSchema> & {
  /** The situation's number, from 1; null outside the situations. */
  trial: number | null;
  /** Steps are skipped and repeated by unit: a whole situation, or one step outside them. */
  unit: number;
};
export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;

export const SIX_SITUATIONS = protocolSchema.parse(sixSituations);
export const FREE_RECORDING = protocolSchema.parse(free);
export const PROTOCOLS: readonly Protocol[] = [SIX_SITUATIONS, FREE_RECORDING];

/** What an imported recording with one label is stored under. It is never run. */
export function labelledRecording(durationSec: number): Protocol {
  return {
    id: 'labelled-recording',
    title: 'Labelled recording',
    description: 'An imported recording with one label for the whole of it.',
    situations: [{ title: 'Recording', prompt: 'Not recorded.' }],
    steps: [
      {
        kind: 'each-situation',
        steps: [{ kind: 'timed', title: 'Recording', name: 'recording', durationSec, instruction: '' }],
      },
    ],
  };
}

export function protocolById(id: string): Protocol {
  const protocol = PROTOCOLS.find((candidate) => candidate.id === id);
  if (protocol) return protocol;
  throw new UserError(
    `There is no protocol "${id}". Choose from: ${PROTOCOLS.map((known) => known.id).join(', ')}.`,
  );
}

export interface ProtocolOptions {
  baseline: boolean;
  situations: Situation[];
  /** Ends a free recording by itself. */
  durationSec?: number;
}

/** The protocol as it will be run, which is the form a session keeps. */
export function withOptions(
  protocol: Protocol,
  { baseline, situations, durationSec }: ProtocolOptions,
): Protocol {
  return {
    ...protocol,
    situations: protocol.id === SIX_SITUATIONS.id ? situations : protocol.situations,
    steps: protocol.steps
      .filter((step) => baseline || !(step.kind === 'timed' && step.name === 'baseline'))
      .map((step) => (step.kind === 'free' && durationSec !== undefined ? { ...step, durationSec } : step)),
  };
}

/** Every step in running order, with the situations unrolled. */
export function stepsOf(protocol: Protocol): Step[] {
  const units = protocol.steps.flatMap((entry): Omit<Step, 'unit'>[][] =>
    entry.kind === 'each-situation'
      ? protocol.situations.map((_, index) => entry.steps.map((step) => ({ ...step, trial: index + 1 })))
      : [[{ ...entry, trial: null }]],
  );
  return units.flatMap((steps, unit) => steps.map((step) => ({ ...step, unit }) as Step));
}
