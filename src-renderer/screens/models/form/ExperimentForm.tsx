import { ListChecks, Play, Settings2, SlidersHorizontal, Tags } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { DataSet } from '../../../../src-shared/analysis/evaluation/data-set.ts';
import { RECIPE_BOOK } from '../../../../src-shared/analysis/evaluation/recipe-book.ts';
import type { Recipe } from '../../../../src-shared/analysis/evaluation/recipe.ts';
import type { Split } from '../../../../src-shared/learning/splits.ts';
import { isWords, stock, term } from '../../../../src-shared/messages/message.ts';
import { wordAll } from '../../../../src-shared/messages/wording.ts';
import { classCountsOf, PRESETS } from '../../../../src-shared/study/variables/targets.ts';
import { capitalised } from '../../../../src-shared/text.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Select, TextField } from '../../../components/controls/fields.tsx';
import { ProgressLine } from '../../../components/dialogs/ProgressLine.tsx';
import { Callout } from '../../../components/layout/Callout.tsx';
import { ClassesDialog } from '../../../components/pickers/ClassPicker.tsx';
import { sessionCountText } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import {
  change,
  choices,
  comparisonsFor,
  dataSetFor,
  NO_MANNER,
  recipeFor,
  targetFor,
  targetVariables,
  type Choices,
} from '../../../state/experiment.ts';
import { attempt, notify } from '../../../state/notices.ts';
import { go, hrefOf } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useStore } from '../../../store.ts';
import { runEvaluation, runOtherSplits } from '../actions.ts';
import { runner } from '../runners.ts';
import { SPLIT_TITLES } from '../titles.ts';
import { RecipeDialog } from './RecipeDialog.tsx';
import { SessionsDialog } from './SessionsDialog.tsx';
import { TestDialog } from './TestDialog.tsx';

function RecipeFields({ entry, variantIds, adjusted }: Choices): ReactNode {
  const entries = [...new Set([...RECIPE_BOOK, entry])];
  return (
    <>
      <Select
        label={t('Recipe')}
        value={entry}
        options={entries.map((one) => [one, t(term(one.recipe.title))])}
        onChange={(one) => change({ entry: one, variantIds: [], adjusted: null })}
      />
      <p className="muted small">{t(term(entry.recipe.description))}</p>
      {adjusted ? (
        <div className="row">
          <span className="badge caution">{t('Adjusted [recipe]')}</span>
          <Button look="quiet" onClick={() => change({ adjusted: null })}>
            {t('Undo the adjustments')}
          </Button>
        </div>
      ) : (
        <div className="variants">
          {[...Map.groupBy(entry.variants, ({ group }) => group)].map(([group, own]) => (
            <Select
              key={group}
              label={t(term(group))}
              value={own.find(({ id }) => variantIds.includes(id))?.id}
              options={[
                [undefined, capitalised(t(term(entry.standards?.[group] ?? stock('as in the recipe'))))],
                ...own.map(({ id, title }) => [id, capitalised(t(term(title)))] as const),
              ]}
              onChange={(id) =>
                change({
                  variantIds: [
                    ...variantIds.filter((other) => !own.some((variant) => variant.id === other)),
                    ...(id ? [id] : []),
                  ],
                })
              }
            />
          ))}
        </div>
      )}
    </>
  );
}

export function ExperimentForm(): ReactNode {
  const workspace = useWorkspace();
  const chosen = useStore(choices);
  const running = useStore(runner.running);
  const [dialog, setDialog] = useState<'recipe' | 'sessions' | 'classes' | 'test' | null>(null);
  const { plan } = chosen;
  const [recipe, dataSet, scheme] = useMemo(
    () => [recipeFor(chosen), dataSetFor(workspace, chosen), targetFor(workspace, chosen)] as const,
    [workspace, chosen],
  );
  const variables = targetVariables(workspace.study);
  const preset = PRESETS.find(({ id }) => id === scheme);
  const classCounts = preset ? classCountsOf(preset) : [];
  const kind = isWords(dataSet) ? chosen.dataKind : dataSet.selection.dataKind;
  const comparisons = comparisonsFor(workspace, chosen);
  const close = (): void => setDialog(null);

  const run = async (ready: Recipe, data: DataSet): Promise<void> => {
    const experiment = { recipe: ready, dataSet: data, plan };
    const id = await runEvaluation(experiment);
    if (id === null) return;
    if (location.hash.startsWith(hrefOf('models'))) go('models', id);
    else notify(t('The evaluation is ready under Models.'));
    if (chosen.withOtherSplits && !plan.laterSessions) runOtherSplits(experiment);
  };

  return (
    <section className="card stack scroll experiment" aria-label={t('New evaluation')}>
      <RecipeFields {...chosen} />
      <Button icon={SlidersHorizontal} disabled={isWords(recipe)} onClick={() => setDialog('recipe')}>
        {t('Adjust the recipe')}
      </Button>
      <hr />
      <div className="pair">
        <Select
          label={t('Labels')}
          value={scheme}
          options={[
            ...PRESETS.map(({ id, title }) => [id, t(term(title))] as const),
            ...variables
              .toSorted((a, b) => Number(a.isDetail ?? false) - Number(b.isDetail ?? false))
              .map(
                ({ key, title, source, type }) =>
                  [
                    key,
                    source === 'scored' && type === 'number'
                      ? t('{title}: score', { title })
                      : wordAll(title, t),
                  ] as const,
              ),
          ]}
          onChange={(target) => change({ target, cutText: '' })}
        />
        {classCounts.length > 0 && (
          <Select
            label={t('Levels')}
            value={chosen.isFine}
            options={[
              [false, t('Two')],
              [true, classCounts[1] === 3 ? t('Three') : t('Four')],
            ]}
            onChange={(isFine) => change({ isFine })}
          />
        )}
      </div>
      {variables.find(({ key }) => key === scheme)?.type === 'number' && (
        <TextField
          label={t('Cut-offs: the lowest value of each class')}
          placeholder={t('None: estimate the number')}
          value={chosen.cutText}
          onChange={(cutText) => change({ cutText })}
        />
      )}
      {scheme === 'condition' && comparisons.offered.length > 0 && (
        <Select
          label={t('Compare')}
          value={comparisons.used}
          options={[
            ...comparisons.offered.map((one) => [one, t(one.title)] as const),
            [null, t('All conditions')],
          ]}
          onChange={(comparison) => change({ comparison })}
        />
      )}
      {scheme === 'annotation' && (
        <Button icon={Tags} onClick={() => setDialog('classes')}>
          {isWords(dataSet) ? (
            t('Choose the classes')
          ) : (
            <span className="clip">
              {t('Classes: {classes}', {
                classes: dataSet.selection.classes.map((one) => t(term(one))).join(', '),
              })}
            </span>
          )}
        </Button>
      )}
      <Select
        label={t('Test on')}
        value={plan.split}
        options={Object.entries(SPLIT_TITLES) as [Split, string][]}
        onChange={(split) => change({ plan: { ...plan, ...NO_MANNER, split } })}
      />
      <div className="halves">
        <Button
          icon={ListChecks}
          disabled={workspace.sessions.length === 0}
          onClick={() => setDialog('sessions')}
        >
          {t('Sessions')}
        </Button>
        <Button icon={Settings2} onClick={() => setDialog('test')}>
          {t('How to test')}
        </Button>
      </div>
      <div className="stack tight run">
        {running ? (
          <ProgressLine {...running} />
        ) : isWords(recipe) ? (
          <Callout tone="error">{t(recipe)}</Callout>
        ) : isWords(dataSet) ? (
          workspace.sessions.length > 0 && <Callout tone="caution">{t(dataSet)}</Callout>
        ) : (
          <Button look="primary" className="large" icon={Play} onClick={() => attempt(run(recipe, dataSet))}>
            {t('Evaluate on {sessions}', {
              sessions: sessionCountText(dataSet.sessions.length, dataSet.selection.dataKind),
            })}
          </Button>
        )}
      </div>
      {dialog === 'recipe' && !isWords(recipe) && <RecipeDialog given={recipe} onClose={close} />}
      {dialog === 'sessions' && <SessionsDialog kind={kind} onClose={close} />}
      {dialog === 'classes' && <ClassesDialog onClose={close} />}
      {dialog === 'test' && <TestDialog onClose={close} />}
    </section>
  );
}
