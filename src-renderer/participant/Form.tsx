import { useState, type ReactNode } from 'react';
import type { FormScene } from '../../src-shared/api/participant-view.ts';
import { isOnScale } from '../../src-shared/study/questionnaires/questionnaire.ts';
import { Button } from '../components/controls/Button.tsx';
import { useKeys } from '../components/controls/use-keys.ts';
import { language, t } from '../i18n.ts';
import { SamScale } from '../scales/SamScale.tsx';
import { pointsOf, takeFocus, useScaleKeys, type ScaleKeys } from '../scales/use-scale-keys.ts';
import { Wording } from './Wording.tsx';
import { digitKeys } from './digits.ts';
import { send } from './view.ts';

/** The points run from left to right in every language, as the number keys do, and each carries its own word. */
function Items({ scene, keys: { current, rate } }: { scene: FormScene; keys: ScaleKeys }): ReactNode {
  const { scale, answers, isBuiltIn } = scene;
  const { min, max, anchors } = scale;
  return scale.items.map(({ id, title, hint, ends }, index) => (
    <div
      key={id}
      className={isBuiltIn ? 'item numbered' : 'item'}
      role="radiogroup"
      aria-label={isBuiltIn ? t(title) : title}
      aria-current={index === current || undefined}
      tabIndex={index === current ? 0 : -1}
      ref={index === current ? takeFocus : undefined}
    >
      <div className="wording">
        <Wording text={title} isBuiltIn={isBuiltIn} />
        {hint && <Wording className="muted hint" text={hint} isBuiltIn={isBuiltIn} />}
      </div>
      <div className="options" dir="ltr">
        {pointsOf(scale).map((point) => (
          <span
            key={point}
            role="radio"
            aria-checked={answers[id] === point}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => rate(index, point)}
          >
            {point}{' '}
            <small dir="auto">
              {(point === min ? ends?.[0] : point === max ? ends?.[1] : undefined) ?? anchors?.[point - min]}
            </small>
          </span>
        ))}
      </div>
    </div>
  ));
}

export function Form({ scene }: { scene: FormScene }): ReactNode {
  const { stepIndex, scale, answers, rated, isBuiltIn } = scene;
  const [wasRefused, setRefused] = useState(false);
  const keys = useScaleKeys(
    scale,
    answers,
    rated,
    (item, value) => void send('answer', { stepIndex, item, value }),
  );
  // Asked even if it looks incomplete: keys can be faster than the replies.
  const finish = (): void => void send('finish', { stepIndex }).then((isTaken) => setRefused(!isTaken));
  useKeys({
    ...digitKeys((digit) => isOnScale(scale, digit) && keys.rate(keys.current, digit)),
    Enter: finish,
  });
  const counts = { answered: Object.keys(answers).length, all: scale.items.length };
  return (
    <section className="stage form">
      {scale.instruction && <Wording className="lead" text={scale.instruction} isBuiltIn={isBuiltIn} />}
      <div className="stage-body scroll">
        {scale.id === 'sam' ? (
          <SamScale scale={scale} answers={answers} keys={keys} />
        ) : (
          <Items scene={scene} keys={keys} />
        )}
      </div>
      <footer className="row">
        <div className="grow">
          <p role="status">
            {t('{answered} of {all} answered', counts)}
            {wasRefused && counts.answered < counts.all && (
              <strong>{t('Please answer every question.')}</strong>
            )}
          </p>
          {isBuiltIn && language() !== 'en' && (
            <p className="muted hint">{t('Machine translation, not a validated version.')}</p>
          )}
        </div>
        <Button look={counts.answered === counts.all ? 'primary' : undefined} onClick={finish}>
          {t('Done')}
        </Button>
      </footer>
    </section>
  );
}
