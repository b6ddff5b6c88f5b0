// How the participant did in each block, and whether they were told the truth afterwards.
import { say } from '../../../messages/message.ts';
import { endOf, type Span } from '../../../signal/signal.ts';
import { meanOf } from '../../../signal/statistics.ts';
import { stepsOf } from '../../protocol/protocol.ts';
import { answersTo, type Session } from '../../session/session.ts';
import { begunStepsOf } from '../../session/timed-steps.ts';
import { problemsOf } from './results.ts';

/** A problem that the end of its block cut off counts nowhere. */
export interface Performance {
  problemCount: number;
  rightShare: number | null;
  timeoutCount: number;
  /** Of the problems that were answered, rightly or not. */
  meanResponseSec: number | null;
  meanLimitSec: number | null;
}

export const DISCLOSURE_CAUTION = say`The participant saw a fictitious comparison with other people, and there is no record that they were told so. Tell them.`;

export const DISCLOSURE_TEXTS = {
  given: say`Given`,
  owed: say`Owed, and not given`,
  'not needed': say`Not needed, as no comparison was shown`,
};

const meanOrNull = (values: number[]): number | null => (values.length > 0 ? meanOf(values) : null);

export function performanceIn(session: Session, ...spans: Span[]): Performance {
  const problems = problemsOf(session).filter(
    ({ startSample, outcome }) =>
      outcome !== 'cut' && spans.some((span) => startSample >= span.startSample && startSample < endOf(span)),
  );
  const answered = problems.filter(({ outcome }) => outcome !== 'timeout');
  return {
    problemCount: problems.length,
    rightShare: meanOrNull(problems.map(({ outcome }) => Number(outcome === 'right'))),
    timeoutCount: problems.length - answered.length,
    meanResponseSec: meanOrNull(answered.map(({ sampleCount }) => sampleCount / session.sampleRateHz)),
    meanLimitSec: meanOrNull(problems.flatMap(({ limitSec }) => limitSec ?? [])),
  };
}

/** The arithmetic blocks that were begun, practice included. */
export function blockResultsOf(session: Session): (Performance & Span & { name: string; title: string })[] {
  return begunStepsOf(session).flatMap(({ step: { name, title, arithmetic }, phase }) =>
    arithmetic
      ? {
          name,
          title,
          startSample: phase.startSample,
          sampleCount: phase.sampleCount,
          ...performanceIn(session, phase),
        }
      : [],
  );
}

/** Null if the protocol has none. Without the problems of a stress block, as under a laid-over protocol, none is owed. */
export function disclosureOf(session: Session): keyof typeof DISCLOSURE_TEXTS | null {
  const steps = stepsOf(session.protocol).filter((step) => step.kind === 'disclosure');
  if (steps.length === 0) return null;
  if (steps.some(({ form }) => answersTo(session.responses, form).given === 1)) return 'given';
  return problemsOf(session).some(({ mode }) => mode === 'stress') ? 'owed' : 'not needed';
}
