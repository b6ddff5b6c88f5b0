import { say, type Message } from '../messages/message.ts';
import { performanceIn, type Performance } from '../study/run/arithmetic/performance.ts';
import { problemsOf } from '../study/run/arithmetic/results.ts';
import type { Session } from '../study/session/session.ts';
import { percent } from '../text.ts';
import type { PartColumn } from './answers.ts';
import type { Cell } from './sections.ts';

const NOTE = say`Response is the mean time to an answer, right or wrong, and Limit the mean time allowed. A time-out counts as not right, and a problem that the end of its block cut off does not count.`;

const FIGURES: [title: Message, cellOf: (performance: Performance) => Cell][] = [
  [say`Problems`, ({ problemCount }) => String(problemCount)],
  [say`Right`, ({ rightShare }) => (rightShare === null ? null : percent(rightShare, 0))],
  [say`Time-outs`, ({ timeoutCount, meanLimitSec }) => (meanLimitSec === null ? '' : String(timeoutCount))],
  [say`Response (s)`, ({ meanResponseSec }) => meanResponseSec?.toFixed(2) ?? null],
  [say`Limit (s)`, ({ meanLimitSec }) => meanLimitSec?.toFixed(2) ?? ''],
];

/** How the participant did in each block. */
export function blockColumns(session: Session): PartColumn[] {
  if (problemsOf(session).length === 0) return [];
  return FIGURES.map(([title, cellOf]) => ({
    title,
    isNumber: true,
    note: NOTE,
    cellOf({ spans, arithmetic }) {
      const performance = performanceIn(session, ...spans);
      return arithmetic || performance.problemCount > 0 ? cellOf(performance) : '';
    },
  }));
}
