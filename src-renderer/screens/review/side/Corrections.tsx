import { useState, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import type { StepOf } from '../../../../src-shared/study/protocol/protocol.ts';
import { totalTypeOf, type Answers } from '../../../../src-shared/study/questionnaires/answers.ts';
import { isInterviewForm, RATING } from '../../../../src-shared/study/questionnaires/built-in.ts';
import {
  answerTypeOf,
  TOTAL_ITEM,
  type AnswerType,
} from '../../../../src-shared/study/questionnaires/questionnaire.ts';
import type { ReviewEdit } from '../../../../src-shared/study/review/review.ts';
import { LEVELS, type Level } from '../../../../src-shared/study/session/levels.ts';
import { answersTo, type Session } from '../../../../src-shared/study/session/session.ts';
import type { Value } from '../../../../src-shared/study/variables/variable.ts';
import { Select } from '../../../components/controls/fields.tsx';
import { LEVEL_TITLES } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { namedScale } from '../../../scales/named-scale.ts';
import { pointsOf } from '../../../scales/use-scale-keys.ts';
import { ReasonDialog } from '../ReasonDialog.tsx';

interface Props {
  session: Session;
  onClose(): void;
}

const MAX_LISTED_COUNT = 101;

interface FieldProps {
  title: string;
  answer: AnswerType;
  value: Value | undefined;
  onChange(value: Value | undefined): void;
}

function CorrectionField({ title, answer, value, onChange }: FieldProps): ReactNode {
  const points =
    answer.type === 'scale' && answer.max - answer.min >= MAX_LISTED_COUNT ? [] : pointsOf(answer);
  if (points.length > 0) {
    const options = points.map(
      (one, at) =>
        [one, [one, answer.type === 'scale' ? answer.anchors?.[at] : ''].join(' ').trim()] as const,
    );
    return (
      <Select<Value | undefined>
        label={title}
        value={value}
        options={[[undefined, t('No answer')], ...options]}
        onChange={onChange}
      />
    );
  }
  const isText = answer.type === 'text';
  return (
    <label className="field">
      <span className="label">{title}</span>
      <input
        type={isText ? 'text' : 'number'}
        step="any"
        placeholder={t('No answer')}
        value={value ?? ''}
        onChange={({ target }) =>
          onChange(target.value === '' ? undefined : isText ? target.value : target.valueAsNumber)
        }
      />
    </label>
  );
}

/** One filled form: its answers, and the label that follows from them. */
export function CorrectForm({
  session,
  step,
  attempt,
  onClose,
}: Props & { step: StepOf<'questionnaire'>; attempt: number }): ReactNode {
  const { form, trial } = step;
  const scale = namedScale(step.scale);
  const { items } = scale;
  const given = answersTo(session.responses, form, trial, attempt);
  const target = trial === null ? form : String(trial);
  const override = session.review.overrides[target] ?? null;
  const [answers, setAnswers] = useState<Answers>(given);
  const [level, setLevel] = useState<Level | null>(override);

  const hasItems = items.some(({ id }) => id in given);
  // A source such as DASPS gives only the total.
  const fields = [
    ...(TOTAL_ITEM in given || (!hasItems && scale.scoring === 'sum')
      ? [{ id: TOTAL_ITEM, title: t('Total'), answer: totalTypeOf(scale) }]
      : []),
    ...(TOTAL_ITEM in given ? [] : items).map((item) => ({ ...item, answer: answerTypeOf(scale, item) })),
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
        {fields.map(({ id, title, answer }) => (
          <CorrectionField
            key={id}
            title={title}
            answer={answer}
            value={answers[id]}
            onChange={(value) => setAnswers({ ...answers, [id]: value })}
          />
        ))}
        {(isInterviewForm(form) || (form === RATING.form && trial !== null)) && (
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
