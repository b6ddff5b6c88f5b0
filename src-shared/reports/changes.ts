// What reviewers changed and has not been changed back, from a session's history.
import { joined, say, styled, term, type Words } from '../messages/message.ts';
import { stepsOf } from '../study/protocol/protocol.ts';
import { fieldOf } from '../study/review/exposure-fields.ts';
import type { Edit, EditOf, HistoryEntry } from '../study/review/review.ts';
import type { Session } from '../study/session/session.ts';
import type { Section } from './sections.ts';

export type Correction = EditOf<'answer'> & { reason: string };

/** An undo gives no reason, and brings back a value that an earlier entry gave one for. */
export function reasonFor(history: readonly HistoryEntry[], isWanted: (edit: Edit) => boolean): string {
  return history.findLast(({ edits, reason }) => reason !== '' && edits.some(isWanted))?.reason ?? '';
}

/** `before` is the answer as first given. */
export function correctionsOf(history: readonly HistoryEntry[]): Correction[] {
  const edits = history.flatMap((entry) => entry.edits).filter((edit) => edit.kind === 'answer');
  const byAnswer = Map.groupBy(edits, ({ form, trial, attempt, item }) =>
    JSON.stringify([form, trial, attempt, item]),
  );
  return [...byAnswer.values()].flatMap((same) => {
    const [first, { after }] = [same[0], same.at(-1)!];
    const reason = reasonFor(history, (edit) => same.some((one) => one === edit) && edit.after === after);
    return first.before === after ? [] : { ...first, after, reason };
  });
}

const answerText = (value: Correction['after']): Words | number =>
  value === null || value === '' ? say`no answer` : value;

export function changeSections(session: Session, history: readonly HistoryEntry[]): Section[] {
  const steps = stepsOf(session.protocol).filter((step) => step.kind === 'questionnaire');
  const placeOf = (form: string, trial: number | null): Words =>
    form === 'condition'
      ? say`Recording`
      : trial === null
        ? term(steps.find((step) => step.form === form)?.title ?? form)
        : say`Situation ${trial}`;
  const because = (reason: string): Words => (reason ? say` Reason: ${reason}` : '');
  const lines = [
    ...correctionsOf(history).map((correction) => {
      const { form, trial, item, before, after, reason } = correction;
      const field = fieldOf(session, correction);
      const step = steps.find((one) => one.form === form);
      if (!step && item === 'given') return say`The disclosure was recorded after the session had ended.`;
      const title = field?.title ?? term(step?.scale.items.find(({ id }) => id === item)?.title ?? item);
      return say`${field?.place ?? placeOf(form, trial)}: ${styled('lower', title)} was corrected from ${answerText(before)} to ${answerText(after)}.${because(reason)}`;
    }),
    ...Object.entries(session.review.overrides).map(([target, level]) => {
      const reason = reasonFor(
        history,
        (edit) => edit.kind === 'label' && edit.target === target && edit.after === level,
      );
      const place = placeOf(target, /^\d+$/.test(target) ? Number(target) : null);
      return say`${place}: the label was overridden, to ${term(level)}.${because(reason)}`;
    }),
  ];
  return lines.length > 0 ? [{ kind: 'text', title: say`Changes in review`, text: joined(lines, '\n') }] : [];
}
