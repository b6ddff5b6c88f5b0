import './models.css';
import { BrainCircuit } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty } from '../../components/Empty.tsx';
import { CohortButton, ImportButton } from '../../components/starters.tsx';
import { useWorkspace } from '../../state/workspace.ts';
import { ExperimentForm } from './ExperimentForm.tsx';
import { ModelList, ResultList } from './lists.tsx';
import { ResultView } from './ResultView.tsx';

export function ModelsScreen({ item }: { item: string | null }): ReactNode {
  const { sessions, results, models } = useWorkspace();
  const shown = results.find(({ id }) => String(id) === item) ?? results.at(0);
  const hasCohort = new Set(sessions.map(({ participant }) => participant)).size > 1;
  return (
    <div className="screen">
      <header>
        <h1>Models</h1>
      </header>
      <div className="columns">
        <ExperimentForm />
        <div className="stack grow scroll" key={shown?.id}>
          {shown ? (
            <ResultView result={shown} />
          ) : (
            <div className="card stack grow">
              {hasCohort ? (
                <Empty
                  icon={BrainCircuit}
                  title="No results yet"
                  text="Pick a recipe and evaluate it. Each person is tested by a model that was trained without them."
                />
              ) : (
                <Empty
                  icon={BrainCircuit}
                  title="A model needs several people"
                  text="Record more visits, or bring in sessions that are already made."
                >
                  <CohortButton />
                  <ImportButton />
                </Empty>
              )}
            </div>
          )}
          {models.length > 0 && <ModelList models={models} />}
          {shown && results.length > 1 && <ResultList results={results} shownId={shown.id} />}
        </div>
      </div>
    </div>
  );
}
