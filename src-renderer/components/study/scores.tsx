import type { ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import type { StepOf } from '../../../src-shared/study/protocol/protocol.ts';
import { scoreText } from '../../../src-shared/study/questionnaires/questionnaire.ts';
import { scoreOf } from '../../../src-shared/study/session/forms.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { hamaTotalOf, type HamaForm } from '../../../src-shared/study/session/trials.ts';
import { sessionLevel, type HamaBands } from '../../../src-shared/study/variables/labels.ts';
import { bandOfScore } from '../../../src-shared/study/variables/stai.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { t } from '../../i18n.ts';
import { LevelLabel, Missing } from './badges.tsx';

export function HamaScore({
  session,
  form,
  bands,
}: {
  session: Session;
  form: HamaForm;
  bands: HamaBands;
}): ReactNode {
  const total = hamaTotalOf(session, form);
  const level = sessionLevel(session, form, bands);
  if (level === null) return <Missing />;
  return (
    <span className="row">
      <span className="figures" style={{ minWidth: '2ch', textAlign: 'end' }}>
        {total}
      </span>
      <LevelLabel level={level} />
    </span>
  );
}

/** The score of any other questionnaire, with its band. */
export function FormScore({
  session,
  step,
}: {
  session: Session;
  step?: StepOf<'questionnaire'>;
}): ReactNode {
  const score = step ? scoreOf(session, step) : null;
  if (!step || score === null) return <Missing />;
  return (
    <span className="row">
      <span className="figures">{scoreText(step.scale, score)}</span>
      {capitalised(t(term(bandOfScore(step.scale, score) ?? '')))}
    </span>
  );
}
