import type { ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { cohortOf, QUADRANTS, spreadText, type Cohort } from '../../../src-shared/study/variables/cohort.ts';
import type { HamaBands } from '../../../src-shared/study/variables/labels.ts';
import { FIXED_CUTOFFS } from '../../../src-shared/study/variables/stai.ts';
import { LevelLabel, Missing } from '../../components/study/badges.tsx';
import { SCHEME_TITLES, staiRanges } from '../../components/study/format.ts';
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

const UNIT_TITLES: Record<string, string> = {
  phase: t('phases'),
  session: t('sessions'),
  block: t('blocks'),
  span: t('spans'),
};

function Balance({ balance, staiCutoffs }: Cohort): ReactNode {
  return (
    <section className="card stack wide">
      <h2>{t('Class balance')}</h2>
      <div className="balance">
        {balance.map(({ scheme, unit, counts }) => (
          <div key={scheme} className="stack tight">
            <h3>
              {SCHEME_TITLES[scheme]} <span className="muted small">{UNIT_TITLES[unit]}</span>
            </h3>
            <ClassBars label={SCHEME_TITLES[scheme]} counts={counts} scheme={scheme} />
            {scheme === 'stai' && staiCutoffs && (
              <p className="muted small">
                {t('The totals are {ranges}.', { ranges: staiRanges(staiCutoffs) })}
              </p>
            )}
            {scheme === 'stai-fixed' && (
              <p className="muted small">
                {t('The totals are {ranges}.', { ranges: staiRanges(FIXED_CUTOFFS[2]) })}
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
            <th className="number">{t('Valence')}</th>
            <th className="number">{t('CV')}</th>
            <th className="number">{t('Arousal')}</th>
            <th className="number">{t('CV')}</th>
            {QUADRANTS.map((name) => (
              <th key={name} className="number" title={name}>
                {QUADRANT_TITLES[name]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {situations.map(({ title, count, valence, arousal, quadrants }) => (
            <tr key={title}>
              <th scope="row" className="clip">
                {t(term(title))}
              </th>
              <td className="number">{count}</td>
              <td className="number">{spreadText(valence)}</td>
              {cv(valence.cv)}
              <td className="number">{spreadText(arousal)}</td>
              {cv(arousal.cv)}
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
            {cv(meanCv.valence)}
            <td />
            {cv(meanCv.arousal)}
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
  return (
    <section className="card stack tight">
      <h2>
        {t('The SAM schemes differ on {count, plural, one {# trial} other {# trials}}', {
          count: disagreements.length,
        })}
      </h2>
      {disagreements.length > 0 && (
        <div className="scroll">
          <table className="compact" aria-label={t('Trials that the SAM schemes label differently')}>
            <thead>
              <tr>
                <th>{t('Participant')}</th>
                <th className="number">{t('Situation')}</th>
                <th className="number">{t('Valence')}</th>
                <th className="number">{t('Arousal')}</th>
                <th>{t('As published')}</th>
                <th>{t('Graded')}</th>
              </tr>
            </thead>
            <tbody>
              {disagreements.map(
                ({ sessionId, participant, trial, title, valence, arousal, sam, graded }) => {
                  const item = `${sessionId}.${trial}`;
                  return (
                    <tr key={item} className="opens" onClick={() => go('review', item)}>
                      <th scope="row" className="clip">
                        <a href={hrefOf('review', item)}>{participant}</a>
                      </th>
                      <td className="number" title={t(term(title))}>
                        {trial}
                      </td>
                      <td className="number">{valence}</td>
                      <td className="number">{arousal}</td>
                      <td>
                        <LevelLabel level={sam} />
                      </td>
                      <td>
                        <LevelLabel level={graded} />
                      </td>
                    </tr>
                  );
                },
              )}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}

export function CohortView({ sessions, bands }: { sessions: Session[]; bands: HamaBands }): ReactNode {
  const cohort = cohortOf(sessions, bands);
  const isRated = cohort.situations.length > 0;
  return (
    <div className="cohort scroll">
      {cohort.balance.length > 0 && <Balance {...cohort} />}
      {isRated && <Situations {...cohort} />}
      {isRated && <Disagreements {...cohort} />}
      <section className={isRated ? 'card stack tight' : 'card stack tight wide'}>
        <h2>{t('Signal quality')}</h2>
        <QualityTable sessions={sessions} />
      </section>
    </div>
  );
}
