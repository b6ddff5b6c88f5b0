import type { CSSProperties, ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { answerTypeOf, type Item } from '../../../../src-shared/study/questionnaires/questionnaire.ts';
import { withWording } from '../../../../src-shared/study/questionnaires/wording.ts';
import { givenAnswers, isUntouched, shownAnswers } from '../../../../src-shared/study/run/run-state.ts';
import { Button, KEY_TITLES } from '../../../components/controls/Button.tsx';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { AnswerField } from '../../../scales/AnswerField.tsx';
import { namedScale } from '../../../scales/named-scale.ts';
import { isTyped, pointsOf, rowProps, useScaleKeys } from '../../../scales/use-scale-keys.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { FormCard } from './FormCard.tsx';
import { SevereDialog } from './SevereDialog.tsx';
import { answer, next, type StepProps } from './step.ts';

export function ScaleStep({ visit, step }: StepProps<'questionnaire'>): ReactNode {
  const scale = withWording(namedScale(step.scale), useWorkspace().settings.wordings);
  const { min, max } = scale;
  const common = answerTypeOf(scale, {});
  const isInGrid = (item: Item): boolean => !item.answer && common.type === 'scale';
  const hasGrid = scale.items.some(isInGrid);
  const shown = shownAnswers(visit.state, step);
  const given = givenAnswers(visit.state, step);
  const keys = useScaleKeys(scale, shown, Object.keys(given), (item, value) => answer(visit, item, value));
  const { items, current } = keys;
  const ratedCount = items.filter(({ id }) => given[id] !== undefined).length;
  const hasCarried = items.some(({ id }) => given[id] === undefined && shown[id] !== undefined);

  const isUnrated = isUntouched(visit.state, step);
  useKeys({ u: isUnrated && (() => next(visit, true)) });

  return (
    <FormCard
      visit={visit}
      title={t(term(step.title))}
      aside={
        hasCarried
          ? t('Outlined answers are from before. Rate again what has changed.')
          : t('{ratedCount} of {count} rated', { ratedCount, count: items.length })
      }
      help={
        !isInGrid(current) || isTyped(common)
          ? t('Type or click the answer. {enter} goes on, and {up} {down} choose the item.', {
              enter: <kbd>{KEY_TITLES.Enter}</kbd>,
              up: <kbd>↑</kbd>,
              down: <kbd>↓</kbd>,
            })
          : t('{lowest} to {highest} rates and moves on. {up} {down} choose the item.', {
              lowest: <kbd>{min}</kbd>,
              highest: <kbd>{max}</kbd>,
              up: <kbd>↑</kbd>,
              down: <kbd>↓</kbd>,
            })
      }
      onEnter={() => keys.confirm() || next(visit)}
      action={isUnrated ? t('Leave it unrated') : t('Continue')}
      otherAction={
        isUnrated && (
          <Button shortcut="U" onClick={() => next(visit, true)}>
            {t('Nothing has changed')}
          </Button>
        )
      }
    >
      {scale.instruction && (
        <p className="muted" dir="auto">
          {scale.instruction}
        </p>
      )}
      <div className="scale" style={{ '--points': max - min + 1 } as CSSProperties}>
        <div className="anchors" aria-hidden>
          {(hasGrid ? scale.anchors : [])?.map((anchor, index) => (
            <span key={index}>{anchor}</span>
          ))}
        </div>
        {items.map((item) => {
          const { id, title, hint, ends, optional } = item;
          return (
            <div
              key={id}
              className={isInGrid(item) ? undefined : 'own-answer'}
              aria-label={title}
              {...rowProps(scale, item, keys)}
            >
              <p className={hint && isInGrid(item) ? 'clip' : undefined} title={hint} dir="auto">
                <strong>{title}</strong>{' '}
                <span className="muted small">
                  {[hint ?? (isInGrid(item) && ends?.join(' – ')), optional && t('Optional')]
                    .filter(Boolean)
                    .join(' · ')}
                </span>
              </p>
              {isInGrid(item) ? (
                pointsOf(common).map((value, at) => (
                  <span
                    key={value}
                    role="radio"
                    aria-label={[value, scale.anchors?.[at]]
                      .filter((part) => part !== undefined && part !== '')
                      .join(', ')}
                    aria-checked={shown[id] === value}
                    className={given[id] === undefined ? 'carried' : undefined}
                    onMouseDown={(event) => event.preventDefault()}
                    onClick={() =>
                      optional && shown[id] === value ? keys.give(item, '') : keys.rate(item, value)
                    }
                  >
                    {value}
                  </span>
                ))
              ) : (
                <AnswerField
                  item={item}
                  answer={answerTypeOf(scale, item)}
                  value={shown[id]}
                  keys={keys}
                  onDone={() => next(visit)}
                />
              )}
            </div>
          );
        })}
      </div>
      <SevereDialog />
    </FormCard>
  );
}
