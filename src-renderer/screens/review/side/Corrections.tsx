import { useState, type ReactNode } from 'react';
import { stock, term } from '../../../../src-shared/messages/message.ts';
import type { StepOf } from '../../../../src-shared/study/protocol/protocol.ts';
import { totalTypeOf, type Answers } from '../../../../src-shared/study/questionnaires/answers.ts';
import { isInterviewForm, RATING } from '../../../../src-shared/study/questionnaires/built-in.ts';
import { answerTypeOf, TOTAL_ITEM } from '../../../../src-shared/study/questionnaires/questionnaire.ts';
import type { ReviewEdit } from '../../../../src-shared/study/review/review.ts';
import { LEVELS, type Level } from '../../../../src-shared/study/session/levels.ts';
import { answersTo, type Session } from '../../../../src-shared/study/session/session.ts';
import { Checkbox, Select } from '../../../components/controls/fields.tsx';
import { LEVEL_TITLES } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { FormField } from '../../../scales/FormField.tsx';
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
  const scale = namedScale(step.scale);
  const { items } = scale;
  const given = answersTo(session.responses, form, trial, attempt);
  const target = trial === null ? form : String(trial);
  const override = session.review.overrides[target] ?? null;
  const [answers, setAnswers] = useState<Answers>(given);
  const [level, setLevel] = useState<Level | null>(override);

  const wasOnPaper = session.review.paperForms?.includes(form) ?? false;
  const [isOnPaper, setOnPaper] = useState(wasOnPaper);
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
    ...(isOnPaper === wasOnPaper
      ? []
      : [{ kind: 'paper', form, before: wasOnPaper, after: isOnPaper } as const]),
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
      usualReason={isOnPaper && !wasOnPaper ? stock('Paper form') : undefined}
      onClose={onClose}
    >
      <div className="correction-fields">
        {fields.map(({ id, title, answer }) => (
          <FormField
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
      <Checkbox checked={isOnPaper} onChange={setOnPaper}>
        {t('These answers are from a paper form')}
      </Checkbox>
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
