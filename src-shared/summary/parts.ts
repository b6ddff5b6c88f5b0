import type { Span } from '../signal/signal.ts';
import type { ArithmeticTask } from '../study/protocol-schema.ts';
import { situationsOf, stepsOf } from '../study/protocol.ts';
import type { Session } from '../study/session.ts';
import { begunStepsOf } from '../study/timed-steps.ts';
import { type Trial, trialsOf } from '../study/trials.ts';

/** What gets a row of figures: a situation, a timed step outside them, or a whole recording without phases. */
export interface Part {
  title: string;
  spans: Span[];
  trial?: Trial;
  /** Of a timed step outside the situations. */
  name?: string;
  arithmetic?: ArithmeticTask;
  isCutShort?: boolean;
}

/** In running order. Of a repeated step, one attempt counts. */
export function partsOf(session: Session): Part[] {
  const trials = trialsOf(session);
  const { situations } = session.protocol;
  const titleOf = ({ trial, title }: Trial): string => {
    if (situationsOf(session.protocol).length === 1) return title;
    // DASPS does not say which theme a situation had.
    return situations.length > 1 && situations.every((one) => one.title === title)
      ? `Situation ${trial}`
      : `${trial}. ${title}`;
  };
  const begun = begunStepsOf(session);
  const units = Map.groupBy(stepsOf(session.protocol), ({ unit }) => unit);
  const parts = [...units.values()].flatMap(([step]): Part | [] => {
    const trial = trials.find((one) => one.trial === step.trial);
    if (trial)
      return {
        title: titleOf(trial),
        spans: trial.phases,
        trial,
        isCutShort: trial.phases.some(({ complete }) => !complete),
      };
    const own = begun.find((one) => one.step.unit === step.unit);
    if (!own) return [];
    const { title, name, arithmetic } = own.step;
    const alike = begun.filter((one) => one.step.title === title);
    return {
      title: alike.length > 1 ? `${title} (${alike.indexOf(own) + 1})` : title,
      spans: [own.phase],
      name,
      arithmetic,
      isCutShort: !own.phase.complete,
    };
  });
  return parts.length > 0
    ? parts
    : [{ title: 'Whole recording', spans: [{ startSample: 0, sampleCount: session.sampleCount }] }];
}

export function startsIn({ spans }: Part, sample: number): boolean {
  return spans.some(
    ({ startSample, sampleCount }) => sample >= startSample && sample < startSample + sampleCount,
  );
}

const LEAST_SEC = 5;
const LEAST_SHARE = 0.25;
export const ENOUGH_RULE = `A figure needs at least ${LEAST_SEC} s and ${100 * LEAST_SHARE}% of usable signal.`;

export function isEnough({ usableSec, totalSec }: { usableSec: number; totalSec: number }): boolean {
  return usableSec >= LEAST_SEC && usableSec >= LEAST_SHARE * totalSec;
}
