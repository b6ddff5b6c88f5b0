import './scales.css';
import { useState, type ReactNode } from 'react';
import { answerRule, fitsAnswer, MAX_TEXT_LENGTH } from '../../src-shared/study/questionnaires/answers.ts';
import type { AnswerType, Item } from '../../src-shared/study/questionnaires/questionnaire.ts';
import type { Value } from '../../src-shared/study/variables/variable.ts';
import { t } from '../i18n.ts';
import { pointsOf, takeFocus, type ScaleKeys } from './use-scale-keys.ts';

interface Props<Type extends AnswerType['type'] = AnswerType['type']> {
  item: Item;
  answer: Extract<AnswerType, { type: Type }>;
  value: Value | undefined;
  keys: ScaleKeys;
  /** Enter was pressed in the form's last field. */
  onDone(): void;
}

/** It has no thumb until it is touched, as one in the middle would suggest an answer. */
function Slider({ item, answer, value, keys }: Props<'slider'>): ReactNode {
  const { min, max, step = 1 } = answer;
  const [dragged, setDragged] = useState<number | null>(null);
  const shown = dragged ?? value;
  const unfit = keys.current.id === item.id ? keys.unfit : null;
  return (
    <div className="answer slider" dir="ltr">
      <input
        type="range"
        tabIndex={-1}
        aria-label={item.title}
        aria-valuetext={shown === undefined ? t('No answer') : undefined}
        className={shown === undefined ? 'unanswered' : undefined}
        {...{ min, max, step }}
        value={shown ?? min}
        onPointerDown={() => setDragged(Number(value ?? min))}
        onChange={({ target }) =>
          dragged === null ? keys.give(item, target.valueAsNumber) : setDragged(target.valueAsNumber)
        }
        onPointerCancel={() => setDragged(null)}
        onPointerUp={({ currentTarget }) => {
          keys.give(item, currentTarget.valueAsNumber);
          keys.focus(item);
          setDragged(null);
          currentTarget.closest<HTMLElement>('[role=group]')?.focus();
        }}
      />
      <output className={unfit ? 'field-error' : undefined}>{unfit ?? shown ?? '–'}</output>
      <span className="ends">
        {[min, max].map((end, at) => (
          <span key={at}>
            {end} <bdi>{item.ends?.[at]}</bdi>
          </span>
        ))}
      </span>
    </div>
  );
}

function Field({ item, answer, value, keys, onDone }: Props<'number' | 'text'>): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const valueOf = (text: string): Value => {
    const given = answer.type === 'text' || text.trim() === '' ? text.trim() : Number(text.replace(',', '.'));
    return fitsAnswer(answer, given) ? given : '';
  };
  const isUnfit = draft !== null && draft.trim() !== '' && valueOf(draft) === '';
  const isCurrent = keys.current.id === item.id;
  return (
    <div className={`answer typed-${answer.type}`}>
      <input
        aria-label={item.title}
        aria-invalid={isUnfit}
        autoComplete="off"
        dir="auto"
        inputMode={answer.type === 'number' ? 'decimal' : undefined}
        maxLength={MAX_TEXT_LENGTH}
        ref={isCurrent ? takeFocus : undefined}
        value={draft ?? value ?? ''}
        onFocus={() => isCurrent || keys.focus(item)}
        onBlur={() => isUnfit || setDraft(null)}
        onChange={({ target }) => {
          setDraft(target.value);
          keys.give(item, valueOf(target.value));
        }}
        onKeyDown={(event) => {
          const neighbour =
            keys.items[keys.items.findIndex(({ id }) => id === item.id) + (event.key === 'ArrowUp' ? -1 : 1)];
          if (event.key === 'Enter' && !isUnfit && !event.repeat && !keys.confirm()) onDone();
          if (/^Arrow(Up|Down)$/.test(event.key) && neighbour) keys.focus(neighbour);
          // The next item must not take the same key.
          if (/^(Enter|ArrowUp|ArrowDown)$/.test(event.key)) event.preventDefault();
        }}
      />
      {answer.type === 'number' && <bdi className="muted">{answer.unit}</bdi>}
      {isUnfit && <span className="field-error">{t(answerRule(answer))}</span>}
    </div>
  );
}

/** Numbers run from left to right in every language, as the number keys do, and each carries its own word. */
function Points({ item, answer, value, keys }: Props<'scale' | 'choice'>): ReactNode {
  const points = pointsOf(answer);
  const wordAt = (at: number): string | undefined =>
    answer.type === 'choice'
      ? answer.options[at]
      : ((at === 0 ? item.ends?.[0] : at === points.length - 1 ? item.ends?.[1] : undefined) ??
        answer.anchors?.[at]);
  return (
    <div className={answer.type === 'choice' ? 'answer options worded' : 'answer options'} dir="ltr">
      {points.map((point, at) => (
        <span
          key={point}
          role="radio"
          aria-checked={value === point}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => (item.optional && value === point ? keys.give(item, '') : keys.rate(item, point))}
        >
          {answer.type === 'choice' ? at < 9 && <kbd aria-hidden>{at + 1}</kbd> : point}{' '}
          <small dir="auto">{wordAt(at)}</small>
        </span>
      ))}
    </div>
  );
}

/** Where one item is answered, in either window. */
export function AnswerField({ answer, ...props }: Props): ReactNode {
  if (answer.type === 'slider') return <Slider answer={answer} {...props} />;
  return answer.type === 'number' || answer.type === 'text' ? (
    <Field answer={answer} {...props} />
  ) : (
    <Points answer={answer} {...props} />
  );
}
