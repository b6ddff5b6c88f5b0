// A problem is stored as one marker, from its showing to its answer. Its text says the rest, in any program.
import type { Span } from '../../../signal/signal.ts';
import type { ArithmeticLevel, ArithmeticTask } from '../../protocol/protocol-schema.ts';
import type { Annotation, Session } from '../../session/session.ts';
import type { Problem } from './problems.ts';

/** `cut`: its block ended, or was paused, first. */
export type Outcome = 'right' | 'wrong' | 'timeout' | 'cut';

export interface ProblemResult extends Span, Problem {
  mode: ArithmeticTask['mode'];
  outcome: Outcome;
  given: number | null;
  limitSec: number | null;
}

const TEXT =
  /^(practice|control|stress) level ([1-4]): ([\d +−×÷]+) = (\d), (right|wrong|timeout|cut)(?:, answered (\d) in [\d.]+ s)?(?:, limit ([\d.]+) s)?$/;

export function problemMarker(result: ProblemResult, sampleRateHz: number): Annotation {
  const { startSample, sampleCount, mode, level, text, answer, outcome, given, limitSec } = result;
  const parts = [
    `${mode} level ${level}: ${text} = ${answer}`,
    outcome,
    given !== null && `answered ${given} in ${(sampleCount / sampleRateHz).toFixed(3)} s`,
    limitSec !== null && `limit ${limitSec.toFixed(3)} s`,
  ];
  return { startSample, sampleCount, kind: 'problem', text: parts.filter(Boolean).join(', ') };
}

/** The response time of one that was answered is its length. */
export function problemsOf({ annotations }: Pick<Session, 'annotations'>): ProblemResult[] {
  return annotations.flatMap(({ startSample, sampleCount, kind, text: marker }) => {
    const match = kind === 'problem' && TEXT.exec(marker);
    if (!match) return [];
    const [, mode, level, text, answer, outcome, given, limitSec] = match;
    return {
      startSample,
      sampleCount,
      mode: mode as ArithmeticTask['mode'],
      level: Number(level) as ArithmeticLevel,
      text,
      answer: Number(answer),
      outcome: outcome as Outcome,
      given: given ? Number(given) : null,
      limitSec: limitSec ? Number(limitSec) : null,
    };
  });
}
