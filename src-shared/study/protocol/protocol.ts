import arithmeticStress from '../../../resources/protocols/arithmetic-stress.json' with { type: 'json' };
import exposureSession from '../../../resources/protocols/exposure-session.json' with { type: 'json' };
import free from '../../../resources/protocols/free.json' with { type: 'json' };
import pacedBreathing from '../../../resources/protocols/paced-breathing.json' with { type: 'json' };
import restingTrait from '../../../resources/protocols/resting-trait.json' with { type: 'json' };
import sixSituations from '../../../resources/protocols/six-situations.json' with { type: 'json' };
import { UserError } from '../../errors.ts';
import { memoised } from '../../memoised.ts';
import { say, stock } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { seededRandom, shuffled } from '../../random.ts';
import { QUESTIONNAIRES } from '../questionnaires/built-in.ts';
import type { Questionnaire } from '../questionnaires/questionnaire.ts';
import { arrangeBlocks, type BlockOptions } from './arithmetic-blocks.ts';
import type { Media } from './media.ts';
import {
  protocolSchema,
  SEARCHED_BREATHS_PER_MIN,
  type Breathing,
  type Protocol,
  type Situation,
  type SituationGroup,
  type WrittenStep,
} from './protocol-schema.ts';

export type { Protocol, Situation };

type Written<Kind> = Extract<WrittenStep, { kind: Kind }>;

/** What the timed part of an exposure or of paced breathing has besides. Each stores under `form`. */
interface Guided {
  exposure?: { form: string; askEverySec: number };
  pacer?: { form: string; breathsPerMin: number; feedback: Breathing['feedback'] };
}

type Unrolled =
  | Exclude<WrittenStep, Written<'questionnaire' | 'timed' | 'exposure' | 'breathing'>>
  | (Written<'questionnaire'> & { scale: Questionnaire })
  | (Written<'timed'> & Guided)
  | { kind: 'exposure-plan'; title: string; form: string }
  | { kind: 'exposure-review'; title: string; form: string };

export type Step = Unrolled & {
  /** The situation's place in the protocol's list, from 1, whatever the running order; null outside the situations. */
  trial: number | null;
  /** Steps are skipped and repeated by unit: a whole situation or exposure, or one step outside them. */
  unit: number;
};

export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;

export const SIX_SITUATIONS = protocolSchema.parse(sixSituations);
export const RESTING_TRAIT = protocolSchema.parse(restingTrait);
export const ARITHMETIC_STRESS = protocolSchema.parse(arithmeticStress);
export const EXPOSURE_SESSION = protocolSchema.parse(exposureSession);
const PACED_BREATHING = protocolSchema.parse(pacedBreathing);
export const FREE_RECORDING = protocolSchema.parse(free);
export const PROTOCOLS: readonly Protocol[] = [
  SIX_SITUATIONS,
  RESTING_TRAIT,
  ARITHMETIC_STRESS,
  FREE_RECORDING,
  EXPOSURE_SESSION,
  PACED_BREATHING,
];

/** Labs could give these ids to protocols of their own, which then stand in their place. */
const YIELDING_IDS = [EXPOSURE_SESSION.id, PACED_BREATHING.id];

export function protocolsWith(own: readonly Protocol[]): Protocol[] {
  return [...PROTOCOLS.filter(({ id }) => isBuiltInId(id, own)), ...own];
}

/** What an imported recording with one label is stored under. It is never run. */
export function labelledRecording(durationSec: number): Protocol {
  return {
    id: 'labelled-recording',
    title: stock('Labelled recording'),
    description: stock('An imported recording with one label for the whole of it.'),
    situations: [{ title: stock('Recording'), prompt: stock('Not recorded.') }],
    steps: [
      {
        kind: 'each-situation',
        steps: [
          { kind: 'timed', title: stock('Recording'), name: 'recording', durationSec, instruction: '' },
        ],
      },
    ],
  };
}

export const BUILT_IN_IDS = [...PROTOCOLS, labelledRecording(1)].map(({ id }) => id);

/** Without the workspace's `own` protocols: whether no lab can have this id. */
export function isBuiltInId(id: string, own?: readonly Protocol[]): boolean {
  const key = id.toLowerCase();
  if (YIELDING_IDS.includes(key)) return own?.every((one) => one.id.toLowerCase() !== key) ?? false;
  return BUILT_IN_IDS.includes(key);
}

/** `own` are the workspace's protocols. */
export function protocolById(id: string, own: readonly Protocol[] = []): Protocol {
  const all = protocolsWith(own);
  const protocol = all.find((candidate) => candidate.id === id);
  if (protocol) return protocol;
  throw new UserError(
    say`There is no protocol "${id}". Choose from: ${all.map((known) => known.id).join(', ')}.`,
  );
}

export interface ProtocolOptions {
  baseline: boolean;
  /** For the six situations. */
  situations: Situation[];
  /** For the arithmetic protocol. */
  blocks?: BlockOptions;
  /** For every step of paced breathing. */
  breathing?: Partial<Breathing>;
  /** Ends a free recording by itself. */
  durationSec?: number;
  /** Used if the protocol leaves something to chance and has no seed of its own. */
  seed?: number;
}

export function hasBaseline({ steps }: Protocol): boolean {
  return steps.some((step) => step.kind === 'timed' && step.name === 'baseline');
}

function groupOf({ steps }: Protocol): SituationGroup | undefined {
  return steps.find((entry) => entry.kind === 'each-situation');
}

/** What Shaffer and Meehan give each pace. */
const SEARCH_STEP_SEC = 120;

function pacedAs(step: Written<'breathing'>, wanted: Partial<Breathing>): Written<'breathing'> {
  const { breathsPerMin = step.breathsPerMin, feedback = step.feedback } = wanted;
  const becomesSearch = breathsPerMin === 'search' && step.breathsPerMin !== 'search';
  return { ...step, breathsPerMin, feedback, ...(becomesSearch && { durationSec: SEARCH_STEP_SEC }) };
}

/** The protocol as it will be run, which is the form a session keeps. */
export function withOptions(protocol: Protocol, options: ProtocolOptions): Protocol {
  const { baseline, situations, blocks, durationSec, breathing } = options;
  const isRandom =
    groupOf(protocol)?.order === 'random' || stepsOf(protocol).some((step) => 'arithmetic' in step);
  const seed = protocol.seed ?? (isRandom ? options.seed : undefined);
  const steps =
    protocol.id === ARITHMETIC_STRESS.id && blocks
      ? arrangeBlocks(protocol.steps, blocks, seed ?? 0)
      : protocol.steps;
  return {
    ...protocol,
    ...(seed !== undefined && { seed }),
    situations: protocol.id === SIX_SITUATIONS.id ? situations : protocol.situations,
    steps: steps
      .filter((step) => baseline || !(step.kind === 'timed' && step.name === 'baseline'))
      .map((step) => (step.kind === 'free' && durationSec !== undefined ? { ...step, durationSec } : step))
      .map((step) => (step.kind === 'breathing' && breathing ? pacedAs(step, breathing) : step)),
  };
}

/** The situation of each trial, from trial 1. Each round through them has trials of its own. */
export function situationsOf(protocol: Protocol): Protocol['situations'] {
  return range(groupOf(protocol)?.repeats ?? 1).flatMap(() => protocol.situations);
}

/** A random order is drawn anew for each round. */
function trialOrder({ situations, seed = 0 }: Protocol, { repeats = 1, order }: SituationGroup): number[] {
  const random = seededRandom(seed);
  return range(repeats).flatMap((round) => {
    const trials = situations.map((_, index) => round * situations.length + index + 1);
    return order === 'random' ? shuffled(trials, random) : trials;
  });
}

/** The units that a written step is run as. An exposure is planned, done and reviewed; each pace is a unit. */
function unitsOf(step: WrittenStep, scales: readonly Questionnaire[]): Unrolled[][] {
  if (step.kind === 'questionnaire')
    return [[{ ...step, scale: scales.find(({ id }) => id === step.questionnaire)! }]];
  if (step.kind === 'timed') return range(step.repeats ?? 1).map(() => [step]);
  if (step.kind !== 'exposure' && step.kind !== 'breathing') return [[step]];
  const { title, form, durationSec } = step;
  const timed = { kind: 'timed', title, name: form, durationSec, instruction: '' } as const;
  if (step.kind === 'exposure')
    return [
      [
        { kind: 'exposure-plan', title, form },
        { ...timed, exposure: { form, askEverySec: step.askEverySec } },
        { kind: 'exposure-review', title, form },
      ],
    ];
  const { feedback } = step;
  if (step.breathsPerMin !== 'search')
    return [[{ ...timed, pacer: { form, feedback, breathsPerMin: step.breathsPerMin } }]];
  return SEARCHED_BREATHS_PER_MIN.map((breathsPerMin) => [
    { ...timed, name: `${form}-${10 * breathsPerMin}`, pacer: { form, feedback, breathsPerMin } },
  ]);
}

/** A situation's files go with its prompt, unless the step has its own. */
function withMedia(step: Unrolled, media?: Media[]): Unrolled {
  return media && step.kind === 'timed' && step.showPrompt && !step.media?.length ? { ...step, media } : step;
}

/** Every step in running order, with situations and repeats unrolled. */
export const stepsOf = memoised((protocol: Protocol): Step[] => {
  const scales = [...(protocol.questionnaires ?? []), ...Object.values(QUESTIONNAIRES)];
  const units = protocol.steps.flatMap((entry): { steps: Unrolled[]; trial: number | null }[] => {
    if (entry.kind !== 'each-situation')
      return unitsOf(entry, scales).map((steps) => ({ steps, trial: null }));
    const steps = entry.steps.flatMap((step) => unitsOf(step, scales)[0]);
    const situations = situationsOf(protocol);
    return trialOrder(protocol, entry).map((trial) => ({
      steps: steps.map((step) => withMedia(step, situations[trial - 1].media)),
      trial,
    }));
  });
  return units.flatMap(({ steps, trial }, unit) => steps.map((step): Step => ({ ...step, trial, unit })));
});

export function isExposure(step: Step): step is StepOf<'timed'> & Required<Pick<Guided, 'exposure'>> {
  return step.kind === 'timed' && step.exposure !== undefined;
}

export function mediaIn({ situations, steps }: Protocol): Media[] {
  const written = steps.flatMap((entry) => (entry.kind === 'each-situation' ? entry.steps : entry));
  return [...situations, ...written].flatMap((one) => ('media' in one && one.media) || []);
}

const MAX_KNOWN_COUNT = 2000;
const known = new Map<string, Protocol>();

/** Of a protocol that Stillwave stored. Sessions that ran the same one share its object, and all that is derived from it. */
export function protocolFrom(json: string): Protocol {
  if (known.size > MAX_KNOWN_COUNT) known.clear();
  if (!known.has(json)) known.set(json, JSON.parse(json) as Protocol);
  return known.get(json)!;
}
