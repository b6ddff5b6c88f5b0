import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Classification } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { verdictOf } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { SPLITS, type Split } from '../../../../src-shared/learning/splits.ts';
import { percent } from '../../../../src-shared/text.ts';
import { IconButton } from '../../../components/controls/Button.tsx';
import { t } from '../../../i18n.ts';
import { attempt } from '../../../state/notices.ts';
import { hrefOf } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useStore } from '../../../store.ts';
import { experimentBehind, runEvaluation, siblingKey } from '../actions.ts';
import { splitRunners } from '../runners.ts';
import { SPLIT_TITLES, testTitle } from '../titles.ts';
import { ScoreBar } from './ScoreBar.tsx';

function SplitRow({ split, shown }: { split: Split; shown: Classification }): ReactNode {
  const { results, study } = useWorkspace();
  const running = useStore(splitRunners[split].running);
  const sibling = results.find(
    ({ evaluation }) =>
      evaluation.split === split && !evaluation.withinPerson && siblingKey(evaluation) === siblingKey(shown),
  );
  const own = split === shown.split ? shown : (sibling?.evaluation as Classification | undefined);
  const run = async (): Promise<unknown> => {
    const experiment = await experimentBehind(shown, study);
    return runEvaluation(
      { ...experiment, plan: { ...experiment.plan, split, withinPerson: false, permutations: 0 } },
      splitRunners[split],
    );
  };
  return (
    <div role="listitem">
      {own === shown ? (
        <strong>{testTitle(own)}</strong>
      ) : own ? (
        <a href={hrefOf('models', sibling?.id)}>{testTitle(own)}</a>
      ) : (
        <span>{SPLIT_TITLES[split]}</span>
      )}
      {own ? (
        <>
          <ScoreBar
            value={own.balancedAccuracy}
            chanceRate={own.chanceRate}
            interval={own.interval}
            isOptimistic={verdictOf(own).kind === 'optimistic'}
          />
          <span className="value">{percent(own.balancedAccuracy)}</span>
        </>
      ) : running ? (
        <>
          <progress aria-label={SPLIT_TITLES[split]} value={running.done} max={running.total} />
          <IconButton
            icon={X}
            label={t('Cancel {test}', { test: SPLIT_TITLES[split] })}
            onClick={running.cancel}
          />
        </>
      ) : (
        <>
          <span className="muted">{t('Not run')}</span>
          <button
            type="button"
            className="plain link"
            aria-label={t('Run {test}', { test: SPLIT_TITLES[split] })}
            onClick={() => attempt(run())}
          >
            {t('Run [verb]')}
          </button>
        </>
      )}
    </div>
  );
}

export function SplitComparison({ evaluation }: { evaluation: Classification }): ReactNode {
  const { identity } = evaluation;
  return (
    <section className="stack tight">
      <h3>
        {t('The same recipe, tested three ways')}{' '}
        <span className="muted small">{t('balanced accuracy; the tick is chance')}</span>
      </h3>
      <div className="bars splits" role="list" aria-label={t('The three splits')}>
        {SPLITS.map((split) => (
          <SplitRow key={split} split={split} shown={evaluation} />
        ))}
        {identity && (
          <div
            role="listitem"
            title={t('5 nearest neighbours on the same features, with whole trials held out')}
          >
            <span className="muted">{t('Naming the person instead')}</span>
            <ScoreBar value={identity.accuracy} chanceRate={identity.chanceRate} isOptimistic />
            <span className="value">{percent(identity.accuracy)}</span>
          </div>
        )}
      </div>
    </section>
  );
}
