import type { ReactNode } from 'react';
import { countLevels } from '../../../src-shared/study/variables/label-counts.ts';
import {
  type HamaBands,
  isExcluded,
  type LevelScheme,
  RULES,
} from '../../../src-shared/study/variables/labels.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { trialsOf } from '../../../src-shared/study/session/trials.ts';
import { t } from '../../i18n.ts';
import { RatingPlane } from '../../plots/RatingPlane.tsx';
import { ClassBars } from './ClassBars.tsx';
import { TrialTable } from './TrialTable.tsx';

interface Props {
  sessions: Session[];
  scheme: LevelScheme;
  bands: HamaBands;
}

/** Trials with their ratings, and the anxiety levels that follow from them. */
export function LevelView({ sessions, scheme, bands }: Props): ReactNode {
  const rows = sessions
    .filter((session) => !isExcluded(session))
    .flatMap((session) => trialsOf(session).map((trial) => ({ session, trial })));
  const counts = countLevels(sessions, scheme, bands);
  const rule = RULES[scheme];
  return (
    <div className="columns">
      <div className="card flush scroll grow">
        <TrialTable rows={rows} scheme={scheme} bands={bands} />
      </div>
      <aside className="card flush sections scroll class-panel">
        <section className="stack">
          <h2>{rule.unit === 'phase' ? t('Phases in each class') : t('Sessions in each class')}</h2>
          <ClassBars counts={Object.entries(counts)} scheme={scheme} />
        </section>
        <section className="stack">
          <h2>{t('Trials by rating')}</h2>
          <RatingPlane
            ratings={rows.flatMap(({ trial }) => trial.rating ?? [])}
            levelOf={rule.unit === 'phase' ? rule.level : undefined}
          />
          {scheme === 'sam' && (
            <p className="muted small">
              {t(
                'The published rule has holes: valence 3 with arousal 8 counts as normal. Use it to compare with the literature.',
              )}
            </p>
          )}
          {scheme === 'sam-graded' && (
            <p className="muted small">
              {t('Tints show the rule: a worse rating never gets a milder label.')}
            </p>
          )}
        </section>
      </aside>
    </div>
  );
}
