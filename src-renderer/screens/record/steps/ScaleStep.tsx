import type { CSSProperties, ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { withWording } from '../../../../src-shared/study/questionnaires/wording.ts';
import { givenAnswers, isUntouched, shownAnswers } from '../../../../src-shared/study/run/run-state.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { namedScale } from '../../../scales/named-scale.ts';
import { pointsOf, takeFocus, useScaleKeys } from '../../../scales/use-scale-keys.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { FormCard } from './FormCard.tsx';
import { SevereDialog } from './SevereDialog.tsx';
import { answer, next, type StepProps } from './step.ts';

export function ScaleStep({ visit, step }: StepProps<'questionnaire'>): ReactNode {
  const scale = withWording(namedScale(step.scale), useWorkspace().settings.wordings);
  const { min, max } = scale;
  const shown = shownAnswers(visit.state, step);
  const given = givenAnswers(visit.state, step);
  const { current, rate } = useScaleKeys(scale, shown, Object.keys(given), (item, value) =>
    answer(visit, item, value),
  );
  const ratedCount = scale.items.filter(({ id }) => given[id] !== undefined).length;
  const hasCarried = scale.items.some(({ id }) => given[id] === undefined && shown[id] !== undefined);

  const isUnrated = isUntouched(visit.state, step);
  useKeys({ u: isUnrated && (() => next(visit, true)) });

  return (
    <FormCard
      visit={visit}
      title={t(term(step.title))}
      aside={
        hasCarried
          ? t('Outlined answers are from before. Rate again what has changed.')
          : t('{ratedCount} of {count} rated', { ratedCount, count: scale.items.length })
      }
      help={t('{lowest} to {highest} rates and moves on. {up} {down} choose the item.', {
        lowest: <kbd>{min}</kbd>,
        highest: <kbd>{max}</kbd>,
        up: <kbd>↑</kbd>,
        down: <kbd>↓</kbd>,
      })}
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
          {scale.anchors?.map((anchor, index) => (
            <span key={index}>{anchor}</span>
          ))}
        </div>
        {scale.items.map(({ id, title, hint, ends }, index) => (
          <div
            key={id}
            role="radiogroup"
            aria-label={title}
            aria-current={index === current || undefined}
            tabIndex={index === current ? 0 : -1}
            ref={index === current ? takeFocus : undefined}
          >
            <p className={hint ? 'clip' : undefined} title={hint} dir="auto">
              <strong>{title}</strong> <span className="muted small">{hint ?? ends?.join(' – ')}</span>
            </p>
            {pointsOf(scale).map((value) => (
              <span
                key={value}
                role="radio"
                aria-label={[value, scale.anchors?.[value - min]]
                  .filter((part) => part !== undefined && part !== '')
                  .join(', ')}
                aria-checked={shown[id] === value}
                className={given[id] === undefined ? 'carried' : undefined}
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => rate(index, value)}
              >
                {value}
              </span>
            ))}
          </div>
        ))}
      </div>
      <SevereDialog />
    </FormCard>
  );
}
