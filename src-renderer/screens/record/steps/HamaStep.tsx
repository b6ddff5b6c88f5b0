import { type ReactNode, useState } from 'react';
import { QUESTIONNAIRES } from '../../../../src-shared/study/questionnaire.ts';
import { givenAnswers, severeTotal, shownAnswers } from '../../../../src-shared/study/run-state.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { send, settledVisit } from '../../../state/recorder.ts';
import { FormCard } from './FormCard.tsx';
import { answer, next, type StepProps } from './step.ts';
import { pointsOf, takeFocus, useScaleKeys } from './use-scale-keys.ts';

const { hama } = QUESTIONNAIRES;

export function HamaStep({ visit, step }: StepProps<'questionnaire'>): ReactNode {
  const shown = shownAnswers(visit.state, step);
  const given = givenAnswers(visit.state, step);
  const { current, rate } = useScaleKeys(hama, shown, (item, value) => answer(visit, item, value));
  const [isAsking, setAsking] = useState(false);
  const ratedCount = hama.items.filter(({ id }) => given[id] !== undefined).length;
  const hasCarried = hama.items.some(({ id }) => given[id] === undefined && shown[id] !== undefined);

  const onNext = async (): Promise<void> => {
    const latest = await settledVisit();
    if (latest && severeTotal(latest.plan, latest.state) !== null) setAsking(true);
    else next(visit);
  };

  return (
    <FormCard
      visit={visit}
      title={step.title}
      aside={
        hasCarried
          ? 'Outlined answers are from before. Rate again what has changed.'
          : `${ratedCount} of ${hama.items.length} rated`
      }
      help={
        <>
          <kbd>0</kbd> to <kbd>4</kbd> rates and moves on. <kbd>↑</kbd> <kbd>↓</kbd> choose the item.
        </>
      }
      onNext={() => void onNext()}
    >
      <div className="hama">
        <div className="anchors" aria-hidden>
          {hama.anchors?.map((anchor) => (
            <span key={anchor}>{anchor}</span>
          ))}
        </div>
        {hama.items.map(({ id, title, hint }, index) => (
          <div
            key={id}
            role="radiogroup"
            aria-label={title}
            aria-current={index === current || undefined}
            tabIndex={index === current ? 0 : -1}
            ref={index === current ? takeFocus : undefined}
          >
            <p className="clip" title={hint}>
              <strong>{title}</strong> <span className="muted small">{hint}</span>
            </p>
            {pointsOf(hama).map((value) => (
              <span
                key={value}
                role="radio"
                aria-label={`${value}, ${hama.anchors?.[value]}`}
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
      {isAsking && (
        <Dialog title="HAM-A is in the severe range" onClose={() => setAsking(false)}>
          <p>
            The exposure may be too much for this participant today. Go on only if you judge it safe, and they
            agree.
          </p>
          <footer>
            <Button onClick={() => setAsking(false)}>Back to the form</Button>
            <Button look="danger" onClick={() => void send({ type: 'stop' })}>
              Stop the session
            </Button>
            <Button onClick={() => next(visit, true)}>Go on with the exposure</Button>
          </footer>
        </Dialog>
      )}
    </FormCard>
  );
}
