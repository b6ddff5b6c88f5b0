import type { PartEstimates } from '../analysis/measures/estimates.ts';
import type { Measures } from '../analysis/measures/measures.ts';
import { say, styled } from '../messages/message.ts';
import { isEnough, partsOf } from '../study/session/parts.ts';
import type { Session } from '../study/session/session.ts';
import type { Section } from './sections.ts';

export const ESTIMATE_TITLE = say`Model estimate`;

export function estimateSection(
  session: Session,
  measures: Measures,
  { name, status, parts, cautions }: PartEstimates,
): Section {
  const title = ESTIMATE_TITLE;
  const model = say`The model is “${name}”. ${status}`;
  if (parts.length === 0) return { kind: 'text', title, text: model, cautions };
  const rows = partsOf(session).map((part, index) => {
    const estimate = isEnough(measures.parts[index]) ? parts[index] : null;
    return {
      cells: estimate
        ? [part.title, styled('capital', estimate.label), estimate.score ?? '']
        : [part.title, null, null],
    };
  });
  return {
    kind: 'table',
    title,
    columns: [{ title: say`Part` }, { title: say`Estimate` }, { title: say`Score`, isNumber: true }],
    rows,
    cautions,
    notes: [
      model,
      say`The score is the classifier’s own, and is not a calibrated probability.`,
      ...(rows.some(({ cells }) => cells[1] === null) ? [say`A blank means too little usable signal.`] : []),
    ],
  };
}
