import type { ReactNode } from 'react';
import { QUESTIONNAIRES } from '../../../../src-shared/study/questionnaire.ts';
import { givenAnswers } from '../../../../src-shared/study/run-state.ts';
import { FormCard } from './FormCard.tsx';
import { Manikin } from './Manikin.tsx';
import { answer, type StepProps } from './step.ts';
import { pointsOf, takeFocus, useScaleKeys } from './use-scale-keys.ts';

const { sam } = QUESTIONNAIRES;

/** The participant looks at this one, so it shows no label or score. */
export function SamStep({ visit, step }: StepProps<'questionnaire'>): ReactNode {
  const given = givenAnswers(visit.state, step);
  const { current, rate } = useScaleKeys(sam, given, (item, value) => answer(visit, item, value));
  const isLast = visit.plan.steps[visit.state.stepIndex + 1]?.trial === null;
  return (
    <FormCard
      visit={visit}
      title={`Rating of situation ${step.trial}`}
      aside="The participant opens their eyes and points."
      help={
        <>
          <kbd>1</kbd> to <kbd>9</kbd> rates.
          {!isLast && ' The next situation starts at once, so wait for closed eyes.'}
        </>
      }
      action={isLast ? 'Continue' : 'Next situation'}
    >
      <div className="sam">
        {sam.items.map(({ id, title, hint, ends }, index) => (
          <div
            key={id}
            role="radiogroup"
            aria-label={title}
            aria-current={index === current || undefined}
            tabIndex={index === current ? 0 : -1}
            ref={index === current ? takeFocus : undefined}
          >
            <p>
              <span className="muted">{ends?.[0]}</span>
              <strong>{hint}</strong>
              <span className="muted">{ends?.[1]}</span>
            </p>
            <div className="points">
              {pointsOf(sam).map((point) => (
                <span
                  key={point}
                  role="radio"
                  aria-label={String(point)}
                  aria-checked={given[id] === point}
                  onMouseDown={(event) => event.preventDefault()}
                  onClick={() => rate(index, point)}
                >
                  {point % 2 === 1 && <Manikin scale={id} point={point} />}
                  <span className="dot">{point}</span>
                </span>
              ))}
            </div>
          </div>
        ))}
      </div>
    </FormCard>
  );
}
