import { useState, type ReactNode } from 'react';
import type { FormScene } from '../../src-shared/api/participant-view.ts';
import { askedItems, openItems } from '../../src-shared/study/questionnaires/answers.ts';
import { RATING, roleOf } from '../../src-shared/study/questionnaires/built-in.ts';
import { answerTypeOf } from '../../src-shared/study/questionnaires/questionnaire.ts';
import { Button } from '../components/controls/Button.tsx';
import { useKeys } from '../components/controls/use-keys.ts';
import { language, t } from '../i18n.ts';
import { AnswerField } from '../scales/AnswerField.tsx';
import { ManikinScale } from '../scales/ManikinScale.tsx';
import { namedScale } from '../scales/named-scale.ts';
import { rowProps, useScaleKeys, type ScaleKeys } from '../scales/use-scale-keys.ts';
import { Wording } from './Wording.tsx';
import { digitKeys } from './digits.ts';
import { send } from './view.ts';

function Items({ scene, keys, onDone }: { scene: FormScene; keys: ScaleKeys; onDone(): void }): ReactNode {
  const { answers, isBuiltIn } = scene;
  const scale = isBuiltIn ? namedScale(scene.scale) : scene.scale;
  return keys.items.map(({ id }) => {
    const item = scale.items.find((one) => one.id === id)!;
    return (
      <div
        key={id}
        className={isBuiltIn && roleOf(scale.id)?.isLicensed ? 'item numbered' : 'item'}
        aria-label={item.title}
        {...rowProps(scale, item, keys)}
      >
        <div className="wording">
          <p dir="auto">{item.title}</p>
          {item.hint && (
            <p className="muted hint" dir="auto">
              {item.hint}
            </p>
          )}
          {item.optional && <p className="muted hint">{t('Optional')}</p>}
        </div>
        <AnswerField
          item={item}
          answer={answerTypeOf(scale, item)}
          value={answers[id]}
          keys={keys}
          onDone={onDone}
        />
      </div>
    );
  });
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
    ...digitKeys(keys.digit),
    Enter: () => keys.confirm() || finish(),
  });
  const all = askedItems(scale, answers).filter(({ optional }) => !optional).length;
  const counts = { answered: all - openItems(scale, answers).length, all };
  return (
    <section className="stage form">
      {scale.instruction && <Wording className="lead" text={scale.instruction} isBuiltIn={isBuiltIn} />}
      <div className="stage-body scroll">
        {scale.id === RATING.scale.id ? (
          <ManikinScale scale={scale} answers={answers} keys={keys} />
        ) : (
          <Items scene={scene} keys={keys} onDone={finish} />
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
