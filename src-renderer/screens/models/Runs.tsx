import { Download, History, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isRegression, type Evaluation } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { errorText, pValueText, verdictOf } from '../../../src-shared/analysis/evaluation/verdict.ts';
import type { StoredResult } from '../../../src-shared/api/types.ts';
import { csvLine } from '../../../src-shared/csv.ts';
import { call } from '../../api/client.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { DataKindBadge, Missing } from '../../components/study/badges.tsx';
import { dateTime } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { downloadCsv } from '../../state/download.ts';
import { fillFrom } from '../../state/experiment.ts';
import { attempt } from '../../state/notices.ts';
import { hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useStanding } from './actions.ts';
import { ScoreBar } from './result/ScoreBar.tsx';
import { labelsTitle, scoreTitle, testTitle } from './titles.ts';

function runLines(results: StoredResult[]): string[] {
  const hasRegression = results.some(({ evaluation }) => isRegression(evaluation));
  const rows = results.map(({ id, createdAt, evaluation: e }) => {
    const [classed, regressed] = isRegression(e) ? [null, e] : [e, null];
    return {
      run: id,
      createdAt,
      recipe: e.recipe.id,
      data: e.selection.dataKind,
      labels: e.selection.scheme,
      levels: e.selection.levels,
      split: e.split,
      verdict: verdictOf(e).kind,
      participants: e.participants.length,
      epochs: e.epochCount,
      folds: e.foldCount,
      seed: e.seed,
      balancedAccuracy: classed?.balancedAccuracy ?? null,
      intervalLow: e.interval?.[0] ?? null,
      intervalHigh: e.interval?.[1] ?? null,
      chanceRate: classed?.chanceRate ?? null,
      pValue: e.pValue,
      accuracy: classed?.accuracy ?? null,
      majorityRate: classed?.majorityRate ?? null,
      kappa: classed?.kappa ?? null,
      auc: classed?.auc ?? null,
      classes: e.classes.join(' | '),
      digest: e.madeFrom?.digest ?? null,
      ...(hasRegression && {
        mae: regressed?.mae ?? null,
        baselineMae: regressed?.baselineMae ?? null,
        r2: regressed?.r2 ?? null,
      }),
    };
  });
  return [csvLine(Object.keys(rows[0])), ...rows.map((row) => csvLine(Object.values(row)))];
}

function StaleBadge({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const standing = useStanding(evaluation);
  if (!standing || standing.kind === 'current') return null;
  return (
    <span className="badge caution" title={t(standing.reason)}>
      {standing.kind === 'stale' ? t('Stale') : t('May be stale')}
    </span>
  );
}

/** Every run on one axis, so that they can be compared. */
export function Runs({ results }: { results: StoredResult[] }): ReactNode {
  const workspace = useWorkspace();
  const [search, setSearch] = useState('');

  if (results.length === 0)
    return (
      <Empty
        icon={History}
        title={t('No runs yet')}
        text={t('Every evaluation is kept here, to compare and export.')}
      />
    );
  const words = search.toLowerCase().split(/\s+/);
  const found = results.filter(({ evaluation: e }) =>
    words.every((word) => `${e.recipe.id} ${labelsTitle(e)} ${testTitle(e)}`.toLowerCase().includes(word)),
  );
  return (
    <>
      <div className="row">
        <input
          type="search"
          aria-label={t('Filter runs')}
          placeholder={t('Filter, such as “unseen”')}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <span className="muted small grow">
          {t('The best of many runs looks better than it is. Report how many you tried.')}
        </span>
        <Button
          icon={Download}
          disabled={found.length === 0}
          onClick={() => downloadCsv('runs', runLines(found))}
        >
          {t('Export as CSV')}
        </Button>
      </div>
      <div className="card flush scroll">
        <table className="listing" aria-label={t('All runs')}>
          <thead>
            <tr>
              <th>{t('Run [noun]')}</th>
              <th>{t('Recipe')}</th>
              <th>{t('Labels')}</th>
              <th className="number">{t('People')}</th>
              <th>{t('Tested on')}</th>
              <th colSpan={2}>{t('Balanced accuracy, interval and chance')}</th>
              <th colSpan={2}>{t('Against chance')}</th>
            </tr>
          </thead>
          <tbody>
            {found.map((result) => {
              const { evaluation } = result;
              const isOptimistic = verdictOf(evaluation).kind === 'optimistic';
              return (
                <tr key={result.id}>
                  <td>
                    #{result.id}
                    <time className="muted small" dateTime={result.createdAt}>
                      {dateTime(result.createdAt)}
                    </time>
                  </td>
                  <th scope="row">
                    <a href={hrefOf('models', result.id)} onClick={() => fillFrom(evaluation, workspace)}>
                      {evaluation.recipe.id}
                    </a>{' '}
                    <DataKindBadge kind={evaluation.selection.dataKind} />{' '}
                    <StaleBadge evaluation={evaluation} />
                  </th>
                  <td>{labelsTitle(evaluation)}</td>
                  <td className="number">{evaluation.participants.length}</td>
                  <td>{testTitle(evaluation)}</td>
                  <td className="run-bar">
                    {isRegression(evaluation) ? (
                      <span className="muted small">
                        {t('Guessing the mean: {mae}', { mae: errorText(evaluation.baselineMae) })}
                      </span>
                    ) : (
                      <ScoreBar
                        value={evaluation.balancedAccuracy}
                        chanceRate={evaluation.chanceRate}
                        interval={evaluation.interval}
                        isOptimistic={isOptimistic}
                      />
                    )}
                  </td>
                  <td className="number">{scoreTitle(evaluation)}</td>
                  <td className="number">{isOptimistic ? <Missing /> : pValueText(evaluation.pValue)}</td>
                  <td className="number">
                    <Confirm
                      title={t('Delete this run?')}
                      action={t('Delete')}
                      onConfirm={() => attempt(call('results.remove', { id: result.id }))}
                      text={t('Its figures will be gone. A model that was saved from it keeps its own copy.')}
                    >
                      {(ask) => (
                        <IconButton
                          icon={Trash2}
                          label={t('Delete run {id}', { id: result.id })}
                          onClick={ask}
                        />
                      )}
                    </Confirm>
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
        {found.length === 0 && <p className="muted table-note">{t('No run fits the filter.')}</p>}
      </div>
    </>
  );
}
