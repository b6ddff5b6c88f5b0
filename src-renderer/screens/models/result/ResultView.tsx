import { Download, ImageDown, Save, Table2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { DataSet } from '../../../../src-shared/analysis/evaluation/data-set.ts';
import {
  isRegression,
  type Classification,
  type Evaluation,
} from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import type { Standing } from '../../../../src-shared/analysis/evaluation/provenance.ts';
import { cutoffsNote } from '../../../../src-shared/analysis/evaluation/selection.ts';
import { RELATIVE_NOTES, verdictOf } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import type { StoredResult } from '../../../../src-shared/api/types.ts';
import { REGRESSOR_TITLES } from '../../../../src-shared/learning/regression/regressors.ts';
import { wordAll } from '../../../../src-shared/messages/wording.ts';
import { cohortCutoffsIn } from '../../../../src-shared/study/released-keys.ts';
import { targetTitle } from '../../../../src-shared/study/variables/targets.ts';
import { percent } from '../../../../src-shared/text.ts';
import { Button, IconButton } from '../../../components/controls/Button.tsx';
import { Tabs } from '../../../components/controls/Tabs.tsx';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { Explained } from '../../../components/layout/Explained.tsx';
import { DataKindBadge } from '../../../components/study/badges.tsx';
import { classText } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { download } from '../../../state/download.ts';
import { attempt } from '../../../state/notices.ts';
import { go, hrefOf } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useStore } from '../../../store.ts';
import { experimentOn, exportPredictions, runEvaluation, useStanding } from '../actions.ts';
import { runner } from '../runners.ts';
import { recipeTitle } from '../titles.ts';
import { Confidence } from './Confidence.tsx';
import { ConfusionMatrix } from './ConfusionMatrix.tsx';
import { Details } from './Details.tsx';
import { FiguresDialog } from './FiguresDialog.tsx';
import { FindingsView } from './FindingsView.tsx';
import { Headline } from './Headline.tsx';
import { People } from './People.tsx';
import { RegressionView } from './RegressionView.tsx';
import { SaveDialog } from './SaveDialog.tsx';
import { SplitComparison } from './SplitComparison.tsx';

const VIEWS = {
  overview: t('Overview'),
  details: t('Details'),
  confidence: t('Confidence'),
  people: t('People'),
  features: t('Features'),
};

function Overview({ evaluation }: { evaluation: Classification }): ReactNode {
  const { interval, relativeTo } = evaluation;
  const chance = t('Chance: {chanceRate}', { chanceRate: percent(evaluation.chanceRate) });
  return (
    <>
      <div className="headline-figures">
        <Headline
          name={t('Balanced accuracy')}
          value={percent(evaluation.balancedAccuracy)}
          beside={
            interval
              ? `${t('{low} to {high}', { low: percent(interval[0]), high: percent(interval[1]) })} · ${chance}`
              : chance
          }
        />
        <Headline
          name={t('Accuracy')}
          value={percent(evaluation.accuracy)}
          beside={t('Majority class: {majorityRate}', { majorityRate: percent(evaluation.majorityRate) })}
        />
        <Headline
          name={t('Cohen’s κ')}
          value={evaluation.kappa.toFixed(2)}
          beside={t('0 is chance, 1 is perfect')}
        />
      </div>
      {!evaluation.isCheck && !evaluation.laterSessions && <SplitComparison evaluation={evaluation} />}
      <ConfusionMatrix classes={evaluation.classes} confusion={evaluation.confusion} />
      {RELATIVE_NOTES[relativeTo] && <Callout>{t(RELATIVE_NOTES[relativeTo])}</Callout>}
      <Warnings warnings={evaluation.warnings} />
    </>
  );
}

function Stale({
  standing: { kind, reason, dataSet },
  evaluation,
  isBusy,
}: {
  standing: Exclude<Standing, { kind: 'current' }>;
  evaluation: Evaluation;
  isBusy: boolean;
}): ReactNode {
  const again = async (data: DataSet): Promise<void> => {
    const id = await runEvaluation(experimentOn(data, evaluation));
    if (id !== null && location.hash.startsWith(hrefOf('models'))) go('models', id);
  };
  return (
    <Callout tone="caution">
      <div className="row">
        <p className="grow">
          <strong>
            {kind === 'stale'
              ? t('Stale: the data has changed since this run.')
              : t('This run may be stale.')}
          </strong>{' '}
          {t(reason)}
        </p>
        {dataSet && (
          <Button disabled={isBusy} onClick={() => attempt(again(dataSet))}>
            {t('Evaluate again')}
          </Button>
        )}
      </div>
    </Callout>
  );
}

export function ResultView({ result: { id, evaluation } }: { result: StoredResult }): ReactNode {
  const { recipe, selection } = evaluation;
  const { kind, headline, detail } = verdictOf(evaluation);
  const isBusy = useStore(runner.running) !== null;
  const standing = useStanding(evaluation);
  const isCurrent = standing?.kind === 'current';
  const canRerun = !isBusy && isCurrent && !evaluation.isCheck;
  const { study } = useWorkspace();
  const [areFiguresOpen, setFiguresOpen] = useState(false);
  const [isSaving, setSaving] = useState(false);
  const [view, setView] = useState<keyof typeof VIEWS>('overview');
  const View = {
    overview: Overview,
    details: Details,
    confidence: Confidence,
    people: People,
    features: FindingsView,
  }[view];
  const classes = evaluation.classes.map((name) => classText(name, selection));
  const note = cutoffsNote(selection, cohortCutoffsIn(selection));
  return (
    <section className="card stack grow" aria-label={t('Result')}>
      <header className="row">
        <div className="grow">
          <h2 className="row">
            {recipeTitle(recipe.title)} <DataKindBadge kind={selection.dataKind} />
          </h2>
          <p className="muted small">
            #{id} ·{' '}
            <Explained
              text={t(
                '{scheme} · {method} · {epochCount, plural, one {# epoch} other {# epochs}} of {epochSec} s from {count, plural, one {# participant} other {# participants}} · {foldCount, plural, one {# fold} other {# folds}} · seed {seed}',
                {
                  scheme: targetTitle(selection),
                  method: isRegression(evaluation)
                    ? REGRESSOR_TITLES[evaluation.regressor]
                    : t('{levels} classes', { levels: selection.levels }),
                  epochCount: evaluation.epochCount,
                  epochSec: recipe.epochSec,
                  count: evaluation.participants.length,
                  foldCount: evaluation.foldCount,
                  seed: evaluation.seed,
                },
              )}
            />
          </p>
          {evaluation.isCheck && (
            <p className="muted small">
              {t('A saved model, tested as it is on people it was not trained on.')}
            </p>
          )}
          {note && <p className="muted small">{t(note)}</p>}
        </div>
        <IconButton icon={ImageDown} label={t('Figures for a paper')} onClick={() => setFiguresOpen(true)} />
        <IconButton
          icon={Download}
          label={t('Export this result as JSON')}
          onClick={() =>
            download(`run-${id}.json`, [JSON.stringify(wordAll(evaluation))], 'application/json')
          }
        />
        <IconButton
          icon={Table2}
          label={t('Export each epoch’s fold and estimate')}
          disabled={!canRerun}
          onClick={() => attempt(exportPredictions(id, evaluation, study))}
        />
        <Button icon={Save} disabled={!canRerun} onClick={() => setSaving(true)}>
          {t('Save as a model')}
        </Button>
      </header>
      {standing && !isCurrent && !evaluation.isCheck && (
        <Stale standing={standing} evaluation={evaluation} isBusy={isBusy} />
      )}
      <Callout
        tone={
          kind === 'above-chance' && standing?.kind !== 'stale'
            ? 'good'
            : kind === 'optimistic'
              ? 'caution'
              : 'plain'
        }
      >
        <strong className="verdict">{t(headline)}</strong>
        <Explained text={t(detail)} />
      </Callout>
      {isRegression(evaluation) ? (
        <div className="stack scroll result-body" tabIndex={0}>
          <RegressionView evaluation={evaluation} />
          <Confidence evaluation={evaluation} />
        </div>
      ) : (
        <>
          <Tabs label={t('Views of the result')} titles={VIEWS} value={view} onChange={setView} />
          <div className="stack scroll result-body" key={view}>
            <View evaluation={{ ...evaluation, classes }} />
          </div>
        </>
      )}
      {areFiguresOpen && <FiguresDialog evaluation={evaluation} onClose={() => setFiguresOpen(false)} />}
      {isSaving && <SaveDialog evaluation={evaluation} onClose={() => setSaving(false)} />}
    </section>
  );
}
