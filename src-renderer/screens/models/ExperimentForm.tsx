import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Split } from '../../../src-shared/learning/splits.ts';
import { type DataSet, selectDataSet } from '../../../src-shared/pipeline/data-set.ts';
import { DEFAULT_SEED } from '../../../src-shared/pipeline/evaluate.ts';
import { type Recipe, RECIPES } from '../../../src-shared/pipeline/recipe.ts';
import type { LevelCount, Scheme } from '../../../src-shared/study/labels.ts';
import { type DataKind, dataKindsIn } from '../../../src-shared/study/session.ts';
import { capitalised, countOf } from '../../../src-shared/text.ts';
import { Button } from '../../components/Button.tsx';
import { Callout } from '../../components/Callout.tsx';
import { Checkbox, Choice, Select } from '../../components/fields.tsx';
import { SCHEME_OPTIONS } from '../../components/format.ts';
import { ProgressLine } from '../../components/ProgressLine.tsx';
import { attempt, notify } from '../../state/notices.ts';
import { go, hrefOf } from '../../state/route.ts';
import { createStore, useStore } from '../../state/store.ts';
import { useWorkspace, type Workspace } from '../../state/workspace.ts';
import { runEvaluation, runner } from './actions.ts';

export const SPLIT_TITLES: Record<Split, string> = {
  participant: 'Unseen people',
  trial: 'Shuffled trials (optimistic)',
  epoch: 'Shuffled epochs (optimistic)',
};

interface Choices {
  recipe: Recipe;
  scheme: Scheme;
  levels: LevelCount;
  split: Split;
  dataKind?: DataKind;
  includeCutShort: boolean;
}

const choices = createStore<Choices>({
  recipe: RECIPES[0],
  scheme: 'sam',
  levels: 2,
  split: 'participant',
  includeCutShort: false,
});

/** The data set, or why there is none. */
function dataSetFor(
  { sessions, settings }: Workspace,
  { scheme, levels, dataKind, includeCutShort }: Choices,
): DataSet | string {
  try {
    const kind = dataKindsIn(sessions).find((one) => one === dataKind);
    return selectDataSet(sessions, {
      scheme,
      levels,
      includeCutShort,
      dataKind: kind,
      hamaBands: settings.hamaBands,
    });
  } catch (error) {
    return messageOf(error);
  }
}

export function ExperimentForm(): ReactNode {
  const workspace = useWorkspace();
  const chosen = useStore(choices);
  const running = useStore(runner.running);
  const change = (changes: Partial<Choices>): void => choices.set({ ...chosen, ...changes });
  const dataSet = dataSetFor(workspace, chosen);
  const kinds = dataKindsIn(workspace.sessions);
  const hasCutShort = workspace.sessions.some(({ phases }) => phases.some(({ complete }) => !complete));

  const run = async (ready: DataSet): Promise<void> => {
    const id = await runEvaluation({
      recipe: chosen.recipe,
      dataSet: ready,
      split: chosen.split,
      seed: DEFAULT_SEED,
    });
    if (id === null) return;
    if (location.hash.startsWith(hrefOf('models'))) go('models', id);
    else notify('The evaluation is ready under Models.');
  };

  return (
    <section className="card stack scroll experiment" aria-label="New evaluation">
      <div className="stack tight" role="radiogroup" aria-label="Recipe">
        <h2>Recipe</h2>
        {RECIPES.map((recipe) => (
          <Choice
            key={recipe.id}
            group="recipe"
            title={recipe.title}
            text={recipe.description}
            checked={recipe === chosen.recipe}
            onChoose={() => change({ recipe })}
          />
        ))}
      </div>
      <div className="pair">
        <Select
          label="Labels"
          value={chosen.scheme}
          options={SCHEME_OPTIONS}
          onChange={(scheme) => change({ scheme })}
        />
        <Select<LevelCount>
          label="Levels"
          value={chosen.levels}
          options={[
            [2, 'Two'],
            [4, 'Four'],
          ]}
          onChange={(levels) => change({ levels })}
        />
      </div>
      <div className={kinds.length > 1 ? 'pair' : undefined}>
        <Select
          label="Test on"
          value={chosen.split}
          options={Object.entries(SPLIT_TITLES) as [Split, string][]}
          onChange={(split) => change({ split })}
        />
        {kinds.length > 1 && (
          <Select
            label="Data"
            value={typeof dataSet === 'string' ? chosen.dataKind : dataSet.selection.dataKind}
            options={kinds.map((kind) => [kind, capitalised(kind)])}
            onChange={(dataKind) => change({ dataKind })}
          />
        )}
      </div>
      {hasCutShort && (
        <Checkbox
          checked={chosen.includeCutShort}
          onChange={(includeCutShort) => change({ includeCutShort })}
        >
          Also use phases that were cut short
        </Checkbox>
      )}
      <div className="stack tight run">
        {running ? (
          <ProgressLine {...running} />
        ) : typeof dataSet === 'string' ? (
          <Callout tone="caution">{dataSet}</Callout>
        ) : (
          <Button look="primary" className="large" icon={Play} onClick={() => attempt(run(dataSet))}>
            Evaluate on{' '}
            {countOf(
              dataSet.sessions.length,
              dataSet.selection.dataKind === 'measured' ? 'session' : `${dataSet.selection.dataKind} session`,
            )}
          </Button>
        )}
      </div>
    </section>
  );
}
