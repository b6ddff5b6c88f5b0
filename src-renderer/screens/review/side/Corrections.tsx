import { useState, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { range } from '../../../../src-shared/numbers.ts';
import type { StepOf } from '../../../../src-shared/study/protocol/protocol.ts';
import { TOTAL_ITEM, type Answers } from '../../../../src-shared/study/questionnaires/questionnaire.ts';
import type { ReviewEdit } from '../../../../src-shared/study/review/review.ts';
import { isHamaForm, scoreRangeOf } from '../../../../src-shared/study/session/forms.ts';
import { LEVELS, type Level } from '../../../../src-shared/study/session/levels.ts';
import { answersTo, type Session } from '../../../../src-shared/study/session/session.ts';
import { Select } from '../../../components/controls/fields.tsx';
import { LEVEL_TITLES } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { namedScale } from '../../../scales/named-scale.ts';
import { ReasonDialog } from '../ReasonDialog.tsx';

interface Props {
  session: Session;
  onClose(): void;
}

/** One filled form: its answers, and the label that follows from them. */
export function CorrectForm({
  session,
  step,
  attempt,
  onClose,
}: Props & { step: StepOf<'questionnaire'>; attempt: number }): ReactNode {
  const { form, trial } = step;
  const { items, min, max, anchors } = namedScale(step.scale);
  const given = answersTo(session.responses, form, trial, attempt);
  const target = trial === null ? form : String(trial);
  const override = session.review.overrides[target] ?? null;
  const [answers, setAnswers] = useState<Answers>(given);
  const [level, setLevel] = useState<Level | null>(override);

  const points = (lowest: number, highest: number): number[] =>
    range(highest - lowest + 1).map((at) => lowest + at);
  const hasItems = items.some(({ id }) => id in given);
  // A source such as DASPS gives only the total.
  const fields = [
    ...(TOTAL_ITEM in given || (!hasItems && step.scale.scoring === 'sum')
      ? [
          {
            id: TOTAL_ITEM,
            title: t('Total'),
            options: points(...scoreRangeOf(step.scale)).map((value) => [value, String(value)] as const),
          },
        ]
      : []),
    ...(TOTAL_ITEM in given ? [] : items).map(({ id, title }) => ({
      id,
      title,
      options: points(min, max).map((value, at) => [value, [value, anchors?.[at]].join(' ').trim()] as const),
    })),
  ];
  const edits: ReviewEdit[] = [
    ...fields
      .filter(({ id }) => answers[id] !== given[id])
      .map(({ id }): ReviewEdit => ({
        kind: 'answer',
        form,
        trial,
        attempt,
        item: id,
        before: given[id] ?? null,
        after: answers[id] ?? null,
      })),
    ...(level === override ? [] : [{ kind: 'label', target, before: override, after: level } as const]),
  ];
  return (
    <ReasonDialog
      session={session}
      title={
        trial === null
          ? t('Correct {title}', { title: t(term(step.title)) })
          : t('Correct situation {trial}', { trial })
      }
      action={t('Save')}
      edits={edits}
      isWide={fields.length > 4}
      onClose={onClose}
    >
      <div className="correction-fields">
        {fields.map(({ id, title, options }) => (
          <Select<number | string | undefined>
            key={id}
            label={title}
            value={answers[id]}
            options={[[undefined, t('No answer')], ...options]}
            onChange={(value) => setAnswers({ ...answers, [id]: value })}
          />
        ))}
        {(isHamaForm(form) || (form === 'sam' && trial !== null)) && (
          <Select<Level | null>
            label={t('Label')}
            value={level}
            options={[[null, t('As computed')], ...LEVELS.map((one) => [one, LEVEL_TITLES[one]] as const)]}
            onChange={setLevel}
          />
        )}
      </div>
    </ReasonDialog>
  );
}

export function CorrectCondition({ session, condition, onClose }: Props & { condition: string }): ReactNode {
  const [text, setText] = useState(condition);
  const after = text.trim();
  const edit: ReviewEdit = {
    kind: 'answer',
    form: 'condition',
    trial: 1,
    attempt: 1,
    item: 'label',
    before: condition,
    after,
  };
  return (
    <ReasonDialog
      session={session}
      title={t('Correct the label')}
      action={t('Save')}
      edits={after && after !== condition ? [edit] : []}
      onClose={onClose}
    >
      <label className="field">
        <span className="label">{t('Label')}</span>
        <input maxLength={60} value={text} onChange={({ target }) => setText(target.value)} />
      </label>
    </ReasonDialog>
  );
}
