import './statistics.css';
import { Sigma } from 'lucide-react';
import { useEffect, useMemo, type ReactNode } from 'react';
import {
  keyOfQuestion,
  questionSchema,
  type Question,
} from '../../../src-shared/analysis/inference/question.ts';
import { Button } from '../../components/controls/Button.tsx';
import { ProgressLine } from '../../components/dialogs/ProgressLine.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { AnalysisTabs } from '../../components/study/AnalysisTabs.tsx';
import { NeedsPeople } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { createStore, useStore } from '../../store.ts';
import { AnswerView } from './AnswerView.tsx';
import { KeptList } from './KeptList.tsx';
import { QuestionForm } from './QuestionForm.tsx';
import { featuresFor, runner } from './features.ts';
import { firstQuestion } from './outcomes.ts';
import { useAnswer } from './use-answer.ts';

/** Kept while the user looks at other screens. */
const lastAsked = createStore<string | null>(null);

function parsed(text: string | null): Question | undefined {
  try {
    return questionSchema.parse(JSON.parse(text ?? ''));
  } catch {
    return undefined;
  }
}

function Bench({ item }: { item: string | null }): ReactNode {
  const { study } = useWorkspace();
  const running = useStore(runner.running);
  const text = item ?? lastAsked.get();
  useEffect(() => lastAsked.set(text), [text]);
  const given = useMemo(() => parsed(text), [text]);
  const question = useMemo(() => given ?? firstQuestion(study), [given, study]);
  const asked = useAnswer(question);
  const { answer, fault } = asked;
  return (
    <div className="columns">
      <QuestionForm
        question={question}
        asked={asked}
        onChange={(next) => location.replace(hrefOf('statistics', keyOfQuestion(next)))}
      />
      {answer ? (
        <AnswerView answer={answer} />
      ) : (
        <section className="card stack grow" aria-label={t('Result')}>
          {fault ? (
            <Empty icon={Sigma} title={t('No result for this question')} text={t(fault)} />
          ) : running ? (
            <ProgressLine {...running} />
          ) : (
            <div>
              <Button onClick={() => attempt(featuresFor(study, question))}>{t('Compute')}</Button>
            </div>
          )}
        </section>
      )}
    </div>
  );
}

/** `item` is `kept`, or a question as JSON, so that a reload comes back to it. */
export function StatisticsScreen({ item }: { item: string | null }): ReactNode {
  const { participants } = useWorkspace();
  return (
    <div className="screen">
      <header>
        <AnalysisTabs current={item === 'kept' ? item : 'statistics'} />
      </header>
      {item === 'kept' ? (
        <KeptList />
      ) : participants.length > 1 ? (
        <Bench item={item} />
      ) : (
        <div className="card stack grow">
          <NeedsPeople icon={Sigma} title={t('Statistics need several people')} />
        </div>
      )}
    </div>
  );
}
