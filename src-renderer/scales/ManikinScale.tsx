import './scales.css';
import type { ReactNode } from 'react';
import { term } from '../../src-shared/messages/message.ts';
import type { Answers } from '../../src-shared/study/questionnaires/answers.ts';
import { answerTypeOf, type Questionnaire } from '../../src-shared/study/questionnaires/questionnaire.ts';
import { t } from '../i18n.ts';
import { Manikin } from './Manikin.tsx';
import { pointsOf, rowProps, type ScaleKeys } from './use-scale-keys.ts';

interface Props {
  scale: Questionnaire;
  answers: Answers;
  keys: ScaleKeys;
}

/** It runs from left to right in every language, as the number keys do, so ratings stay comparable. */
export function ManikinScale({ scale, answers, keys }: Props): ReactNode {
  return (
    <div className="manikins" dir="ltr">
      {scale.items.map(({ id, title, hint = '', ends = ['', ''] }, index, items) => (
        <div key={id} aria-label={t(term(title))} {...rowProps(scale, items[index], keys)}>
          <p>
            <span className="muted">{t(ends[0])}</span>
            <strong dir="auto">{t(hint)}</strong>
            <span className="muted">{t(ends[1])}</span>
          </p>
          <div className="points">
            {(pointsOf(answerTypeOf(scale, {})) as number[]).map((point) => (
              <span
                key={point}
                role="radio"
                aria-label={String(point)}
                aria-checked={answers[id] === point}
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => keys.rate(items[index], point)}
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
