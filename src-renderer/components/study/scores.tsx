import type { ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import type { StepOf } from '../../../src-shared/study/protocol/protocol.ts';
import { bandOf, scoreText } from '../../../src-shared/study/questionnaires/answers.ts';
import { isInterviewForm } from '../../../src-shared/study/questionnaires/built-in.ts';
import { scoreOf } from '../../../src-shared/study/session/forms.ts';
import type { Level } from '../../../src-shared/study/session/levels.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { sessionLevel } from '../../../src-shared/study/variables/labels.ts';
import { valueWords, type Value, type Variable } from '../../../src-shared/study/variables/variable.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { LevelLabel, Missing } from './badges.tsx';

export function isLevelVariable({ source }: Variable): boolean {
  return source === 'rule';
}

export function ValueView({ variable, value }: { variable: Variable; value: Value | null }): ReactNode {
  if (value === null) return <Missing />;
  if (isLevelVariable(variable)) return <LevelLabel level={value as Level} />;
  const text = wordAll(valueWords(variable, value), t);
  return (
    <bdi title={text.length > 24 ? text : undefined}>
      {variable.source === 'scored' ? capitalised(text) : text}
    </bdi>
  );
}

/** A questionnaire's score, with its level or band. */
export function FormScore({
  session,
  step,
}: {
  session: Session;
  step?: StepOf<'questionnaire'>;
}): ReactNode {
  const { bands } = useWorkspace().study;
  const score = step ? scoreOf(session, step) : null;
  const level = step && isInterviewForm(step.form) ? sessionLevel(session, step.form, bands) : null;
  if (!step || (score === null && level === null)) return <Missing />;
  return (
    <span className="row">
      <span className="figures" style={{ minWidth: '2ch', textAlign: 'end' }}>
        {score !== null && scoreText(step.scale, score)}
      </span>
      {level ? <LevelLabel level={level} /> : capitalised(t(term(bandOf(step.scale, score!) ?? '')))}
    </span>
  );
}
