// One answer of a form that is filled in afterwards, by staff.
import type { ReactNode } from 'react';
import type { AnswerType } from '../../src-shared/study/questionnaires/questionnaire.ts';
import type { Value } from '../../src-shared/study/variables/variable.ts';
import { Select } from '../components/controls/fields.tsx';
import { t } from '../i18n.ts';
import { pointsOf } from './use-scale-keys.ts';

const MAX_LISTED_COUNT = 101;

interface FieldProps {
  title: string;
  answer: AnswerType;
  value: Value | undefined;
  onChange(value: Value | undefined): void;
}

export function FormField({ title, answer, value, onChange }: FieldProps): ReactNode {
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
