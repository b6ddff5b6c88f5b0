import { Fragment, useMemo, type ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import { RATING } from '../../../src-shared/study/questionnaires/built-in.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import {
  cohortOf,
  QUADRANTS,
  RULES,
  spreadText,
  type Cohort,
} from '../../../src-shared/study/variables/cohort.ts';
import { cohortRanges } from '../../../src-shared/study/variables/cutoffs.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { VirtualTable } from '../../components/layout/VirtualTable.tsx';
import { LevelLabel, Missing } from '../../components/study/badges.tsx';
import { t } from '../../i18n.ts';
import { go, hrefOf } from '../../state/route.ts';
import { ClassBars } from './ClassBars.tsx';
import { QualityTable } from './QualityTable.tsx';

const QUADRANT_TITLES = {
  LVLA: t('Negative, calm'),
  HVLA: t('Positive, calm'),
  LVHA: t('Negative, excited'),
  HVHA: t('Positive, excited'),
};

const ITEMS = RATING.scale.items;

const UNIT_TITLES: Record<string, string> = {
  phase: t('phases'),
  session: t('sessions'),
  block: t('blocks'),
  span: t('spans'),
};

function Balances({ balance }: Cohort): ReactNode {
  return (
    <section className="card stack wide">
      <h2>{t('Class balance')}</h2>
      <div className="balance">
        {balance.map(({ target, unit, counts, cutoffs }) => (
          <div key={target.id} className="stack tight">
            <h3 title={target.note && t(term(target.note))}>
              {t(term(target.title))} <span className="muted small">{UNIT_TITLES[unit]}</span>
            </h3>
            <ClassBars label={t(term(target.title))} counts={counts} labelling={{ scheme: target.id }} />
            {target.kind === 'cohort' && cutoffs && (
              <p className="muted small">
                {t('The totals are {ranges}.', { ranges: cohortRanges(target, cutoffs) })}
              </p>
            )}
          </div>
        ))}
      </div>
    </section>
  );
}

function Situations({ situations, meanCv }: Cohort): ReactNode {
  const cv = (value: number | null): ReactNode => (
    <td className="number muted">{value?.toFixed(2) ?? <Missing />}</td>
  );
  return (
    <section className="card stack tight wide">
      <h2>{t('Ratings by situation')}</h2>
      <table className="compact" aria-label={t('Ratings by situation')}>
        <thead>
          <tr>
            <th>{t('Situation')}</th>
            <th className="number">{t('Rated [count]')}</th>
            {ITEMS.map(({ id, title }) => (
              <Fragment key={id}>
                <th className="number">{t(term(title))}</th>
                <th className="number">{t('CV')}</th>
              </Fragment>
            ))}
            {QUADRANTS.map((name) => (
              <th key={name} className="number" title={name}>
                {QUADRANT_TITLES[name]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {situations.map(({ title, count, spreads, quadrants }) => (
            <tr key={title}>
              <th scope="row" className="clip">
                {t(term(title))}
              </th>
              <td className="number">{count}</td>
              {ITEMS.map(({ id }) => (
                <Fragment key={id}>
                  <td className="number">{spreadText(spreads[id])}</td>
                  {cv(spreads[id].cv)}
                </Fragment>
              ))}
              {QUADRANTS.map((name) => (
                <td key={name} className={quadrants[name] > 0 ? 'number' : 'number muted'}>
                  {quadrants[name]}
                </td>
              ))}
            </tr>
          ))}
          <tr>
            <th scope="row" colSpan={3} className="muted">
              {t('Mean CV')}
            </th>
            {cv(meanCv[ITEMS[0].id])}
            <td />
            {cv(meanCv[ITEMS[1].id])}
            <td colSpan={QUADRANTS.length} />
          </tr>
        </tbody>
      </table>
      <p className="muted small">
        {t(
          'Mean ± SD on scales of 1 to 9; CV is the SD over the mean. In the quadrants, 5 counts as negative and as calm.',
        )}
      </p>
    </section>
  );
}

function Disagreements({ disagreements }: Cohort): ReactNode {
  const head = (
    <>
      <th>{t('Participant')}</th>
      <th className="number">{t('Situation')}</th>
      {ITEMS.map(({ id, title }) => (
        <th key={id} className="number">
          {t(term(title))}
        </th>
      ))}
      {RULES.map(({ id, title }) => (
        <th key={id}>{t(term(title))}</th>
      ))}
    </>
  );
  return (
    <section className="card stack tight">
      <h2>
        {t('The two rules differ on {count, plural, one {# trial} other {# trials}}', {
          count: disagreements.length,
        })}
      </h2>
      {disagreements.length > 0 && (
        <VirtualTable
          isCompact
          label={t('Trials that the two rules label differently')}
          head={head}
          rows={disagreements}
          rowOf={({ sessionId, participant, trial, title, rating, levels }) => {
            const item = `${sessionId}.${trial}`;
            const children = (
              <>
                <th scope="row" className="clip">
                  <a href={hrefOf('review', item)}>{participant}</a>
                </th>
                <td className="number" title={t(term(title))}>
                  {trial}
                </td>
                {ITEMS.map(({ id }) => (
                  <td key={id} className="number">
                    {rating[id]}
                  </td>
                ))}
                {levels.map((level, at) => (
                  <td key={at}>
                    <LevelLabel level={level} />
                  </td>
                ))}
              </>
            );
            return { className: 'opens', onClick: () => go('review', item), children };
          }}
        />
      )}
    </section>
  );
}

export function CohortView({ study, sessions }: { study: Study; sessions: Session[] }): ReactNode {
  const cohort = useMemo(() => cohortOf(study, sessions), [study, sessions]);
  const isRated = cohort.situations.length > 0;
  return (
    <div className="cohort scroll">
      {cohort.balance.length > 0 && <Balances {...cohort} />}
      {isRated && <Situations {...cohort} />}
      {isRated && <Disagreements {...cohort} />}
      <section className={isRated ? 'card stack tight' : 'card stack tight wide'}>
        <h2>{t('Signal quality')}</h2>
        <QualityTable sessions={sessions} />
      </section>
    </div>
  );
}
