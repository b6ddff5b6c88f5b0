import { BrainCircuit } from 'lucide-react';
import type { ReactNode } from 'react';
import { ProgressLine } from '../../components/dialogs/ProgressLine.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { AnalysisTabs } from '../../components/study/AnalysisTabs.tsx';
import { NeedsPeople } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useStore } from '../../store.ts';
import { Runs } from './Runs.tsx';
import { SavedModels } from './SavedModels.tsx';
import { ExperimentForm } from './form/ExperimentForm.tsx';
import './models.css';
import { ResultView } from './result/ResultView.tsx';
import { runner } from './runners.ts';

function Lab({ item }: { item: string | null }): ReactNode {
  const { sessions, results } = useWorkspace();
  // By default a run on unseen people is shown, since the other splits are optimistic.
  const shown =
    results.find(({ id }) => String(id) === item) ??
    results.find(({ evaluation }) => evaluation.split === 'participant') ??
    results.at(0);
  const hasCohort = new Set(sessions.map(({ participant }) => participant)).size > 1;
  return (
    <div className="columns">
      <ExperimentForm />
      {shown ? (
        <ResultView key={shown.id} result={shown} />
      ) : (
        <div className="card stack grow">
          {hasCohort ? (
            <Empty
              icon={BrainCircuit}
              title={t('No results yet')}
              text={t(
                'Pick a recipe and evaluate it. Each person is tested by a model that was trained without them.',
              )}
            />
          ) : (
            <NeedsPeople icon={BrainCircuit} title={t('A model needs several people')} />
          )}
        </div>
      )}
    </div>
  );
}

/** `item` is `runs`, `saved`, or a result's id. */
export function ModelsScreen({ item }: { item: string | null }): ReactNode {
  const { results, models } = useWorkspace();
  const running = useStore(runner.running);
  const page = item === 'runs' || item === 'saved' ? item : undefined;
  return (
    <div className="screen">
      <header>
        <AnalysisTabs current={page ?? 'models'} />
        {page && running && (
          <div className="push models-progress">
            <ProgressLine {...running} />
          </div>
        )}
      </header>
      {page === 'runs' ? (
        <Runs results={results} />
      ) : page === 'saved' ? (
        <SavedModels models={models} />
      ) : (
        <Lab item={item} />
      )}
    </div>
  );
}
