// Which step of its protocol a phase came from, and the class that this gives it.
import { say } from '../../messages/message.ts';
import { endOf } from '../../signal/signal.ts';
import { stepsOf, type Step, type StepOf } from '../protocol/protocol.ts';
import { isSkip } from './events.ts';
import type { Phase, Session } from './session.ts';

/** Those of Ng et al. 2023. The calmer class is first. */
export const COMPARISONS = [
  { title: say`High stress against its control`, classes: ['control-4', 'stress-4'] },
  { title: say`Low stress against its control`, classes: ['control-1', 'stress-1'] },
  { title: say`Low stress against high stress`, classes: ['stress-1', 'stress-4'] },
];

/** Whether the step was skipped in `phase`, or after it and before the next began. */
export function wasSkippedAt({ annotations, phases }: Session, step: Step, phase: Phase): boolean {
  const nextSample = phases.find(({ startSample }) => startSample >= endOf(phase))?.startSample ?? Infinity;
  return annotations.some(
    (one) => isSkip(one, step) && one.startSample >= endOf(phase) && one.startSample <= nextSample,
  );
}

export function timedStepsOf({ protocol }: Pick<Session, 'protocol'>): StepOf<'timed'>[] {
  return stepsOf(protocol).filter((step) => step.kind === 'timed');
}

function conditionOfStep({ arithmetic, condition }: StepOf<'timed'>): string | undefined {
  if (!arithmetic) return condition;
  return arithmetic.mode === 'practice' ? undefined : `${arithmetic.mode}-${arithmetic.level}`;
}

/** A phase knows its step only by name. Where steps of one name differ in condition, it gets none rather than a guess. */
export function blocksOf(session: Session): { phase: Phase; condition: string }[] {
  const byName = Map.groupBy(timedStepsOf(session), ({ name, trial }) => `${name} ${trial}`);
  return session.phases.flatMap((phase) => {
    const [condition, ...others] = new Set(byName.get(`${phase.name} ${phase.trial}`)?.map(conditionOfStep));
    return condition && others.length === 0 ? { phase, condition } : [];
  });
}

interface BegunStep {
  step: StepOf<'timed'>;
  phase: Phase;
  /** Of every attempt. */
  allPhases: Phase[];
}

/**
 * The timed steps outside the situations that were begun, each with the phase that counts: its last whole one, or
 * failing that its last. Steps can share a name, so phases are matched to them in running order.
 */
export function begunStepsOf(session: Session): BegunStep[] {
  const steps = timedStepsOf(session).filter(({ trial }) => trial === null);
  const skips = session.annotations.filter((one) => isSkip(one));
  const isAgain = (before: Phase, { name, attempt, startSample }: Phase): boolean =>
    name === before.name &&
    (attempt > before.attempt ||
      (!before.complete &&
        !skips.some((skip) => skip.startSample >= endOf(before) && skip.startSample <= startSample)));
  const begun: BegunStep[] = [];
  let before: Phase | undefined;
  for (const phase of session.phases.filter(({ trial }) => trial === null)) {
    const last = begun.at(-1);
    const next = steps.find(({ name, unit }) => name === phase.name && unit > (last?.step.unit ?? -1));
    if (next && !(before && isAgain(before, phase))) begun.push({ step: next, phase, allPhases: [phase] });
    else {
      const own = begun.findLast(({ step }) => step.name === phase.name);
      own?.allPhases.push(phase);
      if (own && (phase.complete || !own.phase.complete)) own.phase = phase;
    }
    before = phase;
  }
  return begun;
}
