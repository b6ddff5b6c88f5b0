import { say, term, type Words } from '../../messages/message.ts';
import type { Span } from '../../signal/signal.ts';
import type { ArithmeticTask } from '../protocol/protocol-schema.ts';
import { situationsOf, stepsOf, type Step } from '../protocol/protocol.ts';
import { exposuresOf } from './exposures.ts';
import type { Phase, Session } from './session.ts';
import { begunStepsOf, wasSkippedAt } from './timed-steps.ts';
import { trialsOf, type Trial } from './trials.ts';

/** What gets a row of figures: a situation, a timed step outside them, or a whole recording without phases. */
export interface Part {
  title: Words;
  spans: Span[];
  trial?: Trial;
  /** Of a timed step outside the situations. */
  name?: string;
  stepTitle?: string;
  arithmetic?: ArithmeticTask;
  /** How it ended, unless it ran to its end. */
  ending?: 'skipped' | 'cut short';
  /** A phase was broken off, and begun again. */
  wasPaused?: boolean;
  /** Only if it was repeated: which of its attempts counts, from 1. */
  attempt?: { place: number; count: number };
}

/** What happened in a situation or step, from the phases of all its attempts and the number of the one that counts. */
function courseOf(session: Session, steps: Step[], all: Phase[], attempt: number): Omit<Part, 'title'> {
  const attempts = [...new Set(all.map((phase) => phase.attempt))];
  const own = all.filter((phase) => phase.attempt === attempt);
  const spans = own.filter((phase, at) => phase.complete || own[at + 1]?.name !== phase.name);
  const last = spans.at(-1)!;
  const [step] = steps;
  const isWhole = last.complete && last.name === steps.findLast((one) => one.kind === 'timed')?.name;
  const isSkipped = wasSkippedAt(session, step, last) && (step.trial !== null || !isWhole);
  return {
    spans,
    ending: isSkipped ? 'skipped' : isWhole ? undefined : 'cut short',
    wasPaused: spans.length < own.length,
    ...(attempts.length > 1 && { attempt: { place: attempts.indexOf(attempt) + 1, count: attempts.length } }),
  };
}

/** In running order. Of a repeated step, one attempt counts. */
export function partsOf(session: Session): Part[] {
  const trials = trialsOf(session);
  const { situations } = session.protocol;
  const titleOf = ({ trial, title }: Trial): Words => {
    if (situationsOf(session.protocol).length === 1) return term(title);
    // DASPS does not say which theme a situation had.
    return situations.length > 1 && situations.every((one) => one.title === title)
      ? say`Situation ${trial}`
      : say`${trial}. ${term(title)}`;
  };
  const begun = begunStepsOf(session);
  const units = Map.groupBy(stepsOf(session.protocol), ({ unit }) => unit);
  const parts = [...units.values()].flatMap((steps): Part | Part[] => {
    const [step] = steps;
    const trial = trials.find((one) => one.trial === step.trial);
    if (trial) {
      const all = session.phases.filter((phase) => phase.trial === trial.trial);
      return { title: titleOf(trial), trial, ...courseOf(session, steps, all, trial.attempt) };
    }
    const own = begun.find((one) => one.step.unit === step.unit);
    if (!own) return [];
    const { title, name, arithmetic } = own.step;
    if (own.step.exposure)
      return exposuresOf(session)
        .filter(({ form }) => form === name)
        .map(({ phases }, at) => ({
          title: say`${term(title)} (${at + 1})`,
          stepTitle: title,
          name,
          spans: phases,
          ending: phases.at(-1)!.complete ? undefined : 'cut short',
        }));
    const alike = begun.filter((one) => one.step.title === title);
    return {
      title: alike.length > 1 ? say`${term(title)} (${alike.indexOf(own) + 1})` : term(title),
      stepTitle: title,
      name,
      arithmetic,
      ...courseOf(session, steps, own.allPhases, own.phase.attempt),
    };
  });
  return parts.length > 0
    ? parts
    : [{ title: say`Whole recording`, spans: [{ startSample: 0, sampleCount: session.sampleCount }] }];
}

export function startsIn({ spans }: Part, sample: number): boolean {
  return spans.some(
    ({ startSample, sampleCount }) => sample >= startSample && sample < startSample + sampleCount,
  );
}

const LEAST_SEC = 5;
const LEAST_SHARE = 0.25;
export const ENOUGH_RULE = say`A figure needs at least ${LEAST_SEC} s and ${100 * LEAST_SHARE}% of usable signal.`;

export function isEnough({ usableSec, totalSec }: { usableSec: number; totalSec: number }): boolean {
  return usableSec >= LEAST_SEC && usableSec >= LEAST_SHARE * totalSec;
}

/** What the other parts are compared with. */
export function baselineAmong<T extends Part>(parts: readonly T[]): T | undefined {
  return parts.find(({ name }) => name === 'baseline') ?? parts.find(({ name }) => name === 'rest');
}
