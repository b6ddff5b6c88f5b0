import type { ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import { hasHama } from '../../../src-shared/study/session/forms.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { hamaTotalOf, type Trial } from '../../../src-shared/study/session/trials.ts';
import {
  RULES,
  trialLevel,
  type HamaBands,
  type LevelScheme,
} from '../../../src-shared/study/variables/labels.ts';
import { DataKindBadge, LevelLabel, Missing } from '../../components/study/badges.tsx';
import { t } from '../../i18n.ts';
import { go, hrefOf } from '../../state/route.ts';

interface TrialRow {
  session: Session;
  trial: Trial;
}

interface Props {
  rows: TrialRow[];
  scheme: LevelScheme;
  bands: HamaBands;
}

export function TrialTable({ rows, scheme, bands }: Props): ReactNode {
  const rule = RULES[scheme];
  const showsHama = rows.some(({ session }) => hasHama(session));
  return (
    <table aria-label={t('Trials')}>
      <thead>
        <tr>
          <th>{t('Participant')}</th>
          <th>{t('Situation')}</th>
          <th className="number">{t('Valence')}</th>
          <th className="number">{t('Arousal')}</th>
          {showsHama && (
            <th className="number" title={t('Before and after the situations')}>
              {t('HAM-A')}
            </th>
          )}
          <th className="number" title={t('Phases that ran to their end. Others are left out of training.')}>
            {t('Whole phases')}
          </th>
          <th>{t('Label')}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ session, trial }) => {
          const item = `${session.id}.${trial.trial}`;
          return (
            <tr key={item} className="opens" onClick={() => go('review', item)}>
              <th scope="row">
                <span className="row">
                  <a href={hrefOf('review', item)}>{session.participant}</a>
                  <DataKindBadge kind={session.dataKind} />
                </span>
              </th>
              <td className="clip" style={{ maxWidth: 190 }}>
                {trial.trial} <span className="muted">{t(term(trial.title))}</span>
              </td>
              <td className="number">{trial.rating?.valence ?? <Missing />}</td>
              <td className="number">{trial.rating?.arousal ?? <Missing />}</td>
              {showsHama && (
                <td className="number">
                  {hamaTotalOf(session, 'hamaBefore') ?? <Missing />} <span className="muted">→</span>{' '}
                  {hamaTotalOf(session, 'hamaAfter') ?? <Missing />}
                </td>
              )}
              <td className="number">{trial.phases.filter(({ complete }) => complete).length}</td>
              <td>
                <span className="row">
                  <LevelLabel level={trialLevel(session, trial, scheme, bands)} />
                  {(rule.unit === 'session' ? rule.form : trial.trial) in session.review.overrides && (
                    <span className="badge" title={t('A reviewer overrode this label')}>
                      {t('Set [by a reviewer]')}
                    </span>
                  )}
                </span>
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
