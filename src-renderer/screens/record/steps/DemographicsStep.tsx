import { useState, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import {
  DEMOGRAPHICS,
  isDemographic,
  MAX_DEMOGRAPHIC_LENGTH,
} from '../../../../src-shared/study/questionnaires/demographics.ts';
import { givenAnswers } from '../../../../src-shared/study/run/run-state.ts';
import { focusAtEnd } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { FormCard } from './FormCard.tsx';
import { answer, next, type StepProps } from './step.ts';

export function DemographicsStep({ visit, step }: StepProps<'demographics'>): ReactNode {
  const given = givenAnswers(visit.state, step);
  const [faulty, setFaulty] = useState<string[]>([]);
  const onNext = (): void => {
    if (faulty.length === 0) next(visit);
    else document.querySelector<HTMLElement>('.demographics [aria-invalid=true]')?.focus();
  };
  return (
    <FormCard
      visit={visit}
      title={t(term(step.title))}
      help={t('Every answer is optional, and is saved as you type.')}
      onNext={onNext}
    >
      <div className="reading demographics">
        {DEMOGRAPHICS.map((field, index) => (
          <div key={field.id} className="field">
            <label className="field">
              <span className="label">{t(field.title)}</span>
              <input
                ref={index === 0 ? focusAtEnd : undefined}
                autoComplete="off"
                inputMode={'max' in field ? 'numeric' : undefined}
                maxLength={MAX_DEMOGRAPHIC_LENGTH}
                aria-invalid={faulty.includes(field.id)}
                defaultValue={given[field.id]}
                onChange={({ target }) => {
                  const text = target.value.trim();
                  const value = 'max' in field && /^\d+$/.test(text) ? Number(text) : text;
                  const isValid = isDemographic(field.id, value);
                  setFaulty([...faulty.filter((id) => id !== field.id), ...(isValid ? [] : [field.id])]);
                  // On the way to 250, the field held 25, which must not stay stored.
                  answer(visit, field.id, isValid ? value : '');
                }}
                onKeyDown={({ key, repeat }) => key === 'Enter' && !repeat && onNext()}
              />
            </label>
            {'max' in field && faulty.includes(field.id) && (
              <span className="field-error" role="alert">
                {t('Enter a whole number from 0 to {max}, or nothing.', { max: field.max })}
              </span>
            )}
          </div>
        ))}
      </div>
    </FormCard>
  );
}
