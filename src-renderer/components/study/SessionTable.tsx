import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { disclosureOf } from '../../../src-shared/study/run/arithmetic/performance.ts';
import { hasHama } from '../../../src-shared/study/session/forms.ts';
import { durationSecOf, visitOf, type Session } from '../../../src-shared/study/session/session.ts';
import { conditionOf, hasConsent } from '../../../src-shared/study/session/trials.ts';
import { traitFormOf } from '../../../src-shared/study/variables/stai.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { t } from '../../i18n.ts';
import { runningVisit, useRecorder, useSampleNow } from '../../state/recorder.ts';
import { go, hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { DataKindBadge, ReviewBadge, StatusBadge } from './badges.tsx';
import { dateTime } from './format.ts';
import { FormScore, HamaScore } from './scores.tsx';

interface Props {
  sessions: Session[];
  /** One person's sessions show consent in place of the code. */
  ofOnePerson?: boolean;
}

function RunningLength({ visit }: { visit: VisitStatus }): ReactNode {
  return clockTime(useSampleNow(visit) / visit.plan.sampleRateHz);
}

export function SessionTable({ sessions: stored, ofOnePerson }: Props): ReactNode {
  // The workspace is read again only when a visit begins or ends.
  const visit = runningVisit(useRecorder());
  const sessions = stored.map((one) =>
    one.id === visit?.sessionId ? { ...one, responses: visit.state.responses } : one,
  );
  const {
    settings: { hamaBands },
    sessions: all,
  } = useWorkspace();
  const cleanedVisits = new Set(all.filter(({ preprocessed }) => preprocessed).map(visitOf));
  const [showsHama, showsStai] = [sessions.some(hasHama), sessions.some(traitFormOf)];
  return (
    <table aria-label={t('Sessions')}>
      <thead>
        <tr>
          <th>{t('Session')}</th>
          {!ofOnePerson && <th>{t('Participant')}</th>}
          <th>{t('Protocol')}</th>
          <th className="number">{t('Length')}</th>
          {showsHama && <th>{t('HAM-A before')}</th>}
          {showsHama && <th>{t('HAM-A after')}</th>}
          {showsStai && <th>{t('STAI trait')}</th>}
          {ofOnePerson && <th>{t('Consent')}</th>}
          <th>{t('Status')}</th>
        </tr>
      </thead>
      <tbody>
        {sessions.map((session) => (
          <tr key={session.id} className="opens" onClick={() => go('review', session.id)}>
            <th scope="row">
              <a href={hrefOf('review', session.id)}>
                {session.startedAt
                  ? dateTime(session.startedAt)
                  : t('{source} import', { source: session.source })}
              </a>
            </th>
            {!ofOnePerson && <td>{session.participant}</td>}
            <td>
              {conditionOf(session)
                ? t('Labelled “{label}”', { label: conditionOf(session)! })
                : t(term(session.protocol.title))}
            </td>
            <td className="number">
              {session.id === visit?.sessionId ? (
                <RunningLength visit={visit} />
              ) : (
                clockTime(durationSecOf(session))
              )}
            </td>
            {showsHama &&
              (['hamaBefore', 'hamaAfter'] as const).map((form) => (
                <td key={form}>
                  <HamaScore session={session} form={form} bands={hamaBands} />
                </td>
              ))}
            {showsStai && (
              <td>
                <FormScore session={session} step={traitFormOf(session)} />
              </td>
            )}
            {ofOnePerson && (
              <td>
                {hasConsent(session) ? (
                  t('Given [consent]')
                ) : (
                  <span className="muted">{t('Not on file')}</span>
                )}
              </td>
            )}
            <td>
              <span className={ofOnePerson ? 'row wrap' : 'row'}>
                <StatusBadge status={session.status} />
                <ReviewBadge state={session.review.state} />
                {disclosureOf(session) === 'owed' && (
                  <span className="badge caution">{t('Disclosure owed')}</span>
                )}
                <DataKindBadge kind={session.dataKind} />
                {!session.preprocessed && cleanedVisits.has(visitOf(session)) && (
                  <span
                    className="badge"
                    title={t('The preprocessed version of this visit is the one that counts.')}
                  >
                    {t('Raw version')}
                  </span>
                )}
              </span>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
