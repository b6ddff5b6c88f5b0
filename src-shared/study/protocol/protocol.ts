import arithmeticStress from '../../../resources/protocols/arithmetic-stress.json' with { type: 'json' };
import free from '../../../resources/protocols/free.json' with { type: 'json' };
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
import {
  protocolSchema,
  type Protocol,
  type Situation,
  type SituationGroup,
  type WrittenStep,
} from './protocol-schema.ts';

export type { Protocol, Situation };

type Written<Kind> = Extract<WrittenStep, { kind: Kind }>;

export type Step = (
  Exclude<WrittenStep, Written<'questionnaire'>> | (Written<'questionnaire'> & { scale: Questionnaire })
) & {
  /** The situation's place in the protocol's list, from 1, whatever the running order; null outside the situations. */
  trial: number | null;
  /** Steps are skipped and repeated by unit: a whole situation, or one step outside them. */
  unit: number;
};
export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;

export const SIX_SITUATIONS = protocolSchema.parse(sixSituations);
export const RESTING_TRAIT = protocolSchema.parse(restingTrait);
export const ARITHMETIC_STRESS = protocolSchema.parse(arithmeticStress);
export const FREE_RECORDING = protocolSchema.parse(free);
export const PROTOCOLS: readonly Protocol[] = [
  SIX_SITUATIONS,
  RESTING_TRAIT,
  ARITHMETIC_STRESS,
  FREE_RECORDING,
];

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

export function isBuiltInId(id: string): boolean {
  return BUILT_IN_IDS.includes(id.toLowerCase());
}

/** `own` are the workspace's protocols. */
export function protocolById(id: string, own: readonly Protocol[] = []): Protocol {
  const all = [...PROTOCOLS, ...own];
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

/** The protocol as it will be run, which is the form a session keeps. */
export function withOptions(protocol: Protocol, options: ProtocolOptions): Protocol {
  const { baseline, situations, blocks, durationSec } = options;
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
      .map((step) => (step.kind === 'free' && durationSec !== undefined ? { ...step, durationSec } : step)),
  };
}

/** The situation of each trial, from trial 1. Each round through them has trials of its own. */
export function situationsOf(protocol: Protocol): Situation[] {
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

/** Every step in running order, with situations and repeats unrolled. */
export const stepsOf = memoised((protocol: Protocol): Step[] => {
  const scales = [...(protocol.questionnaires ?? []), ...Object.values(QUESTIONNAIRES)];
  const units = protocol.steps.flatMap((entry): { steps: WrittenStep[]; trial: number | null }[] =>
    entry.kind === 'each-situation'
      ? trialOrder(protocol, entry).map((trial) => ({ steps: entry.steps, trial }))
      : range((entry.kind === 'timed' ? entry.repeats : undefined) ?? 1).map(() => ({
          steps: [entry],
          trial: null,
        })),
  );
  return units.flatMap(({ steps, trial }, unit) =>
    steps.map((step): Step =>
      step.kind === 'questionnaire'
        ? { ...step, trial, unit, scale: scales.find(({ id }) => id === step.questionnaire)! }
        : { ...step, trial, unit },
    ),
  );
});

const MAX_KNOWN_COUNT = 2000;
const known = new Map<string, Protocol>();

/** Of a protocol that Stillwave stored. Sessions that ran the same one share its object, and all that is derived from it. */
export function protocolFrom(json: string): Protocol {
  if (known.size > MAX_KNOWN_COUNT) known.clear();
  if (!known.has(json)) known.set(json, JSON.parse(json) as Protocol);
  return known.get(json)!;
}
