import './scales.css';
import type { ReactNode } from 'react';
import type { Answers, Questionnaire } from '../../src-shared/study/questionnaires/questionnaire.ts';
import { t } from '../i18n.ts';
import { Manikin } from './Manikin.tsx';
import { pointsOf, takeFocus, type ScaleKeys } from './use-scale-keys.ts';

interface Props {
  scale: Questionnaire;
  answers: Answers;
  keys: ScaleKeys;
}

/** It runs from left to right in every language, as the number keys do, so ratings stay comparable. */
export function SamScale({ scale, answers, keys: { current, rate } }: Props): ReactNode {
  return (
    <div className="sam" dir="ltr">
      {scale.items.map(({ id, title, hint = '', ends = ['', ''] }, index) => (
        <div
          key={id}
          role="radiogroup"
          aria-label={t(title)}
          aria-current={index === current || undefined}
          tabIndex={index === current ? 0 : -1}
          ref={index === current ? takeFocus : undefined}
        >
          <p>
            <span className="muted">{t(ends[0])}</span>
            <strong dir="auto">{t(hint)}</strong>
            <span className="muted">{t(ends[1])}</span>
          </p>
          <div className="points">
            {pointsOf(scale).map((point) => (
              <span
                key={point}
                role="radio"
                aria-label={String(point)}
                aria-checked={answers[id] === point}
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
  );
}
