import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { disclosureOf } from '../../../src-shared/study/run/arithmetic/performance.ts';
import { formsOf } from '../../../src-shared/study/session/forms.ts';
import { durationSecOf, visitOf, type Session } from '../../../src-shared/study/session/session.ts';
import { conditionOf, hasConsent } from '../../../src-shared/study/session/trials.ts';
import { scoreKeyOf } from '../../../src-shared/study/variables/readings.ts';
import { sessionScores } from '../../../src-shared/study/variables/table.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { t } from '../../i18n.ts';
import { runningVisit, useRecorder, useSampleNow } from '../../state/recorder.ts';
import { go, hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { VirtualTable } from '../layout/VirtualTable.tsx';
import { DataKindBadge, Missing, ReviewBadge, StatusBadge } from './badges.tsx';
import { dateTime } from './format.ts';
import { FormScore } from './scores.tsx';

interface Props {
  sessions: Session[];
  /** One person's sessions show consent in place of the code. */
  ofOnePerson?: boolean;
  className?: string;
}

/** More scores would not fit the list. Data set shows them all. */
const MAX_SCORE_COUNT = 3;

function RunningLength({ visit }: { visit: VisitStatus }): ReactNode {
  return clockTime(useSampleNow(visit) / visit.plan.sampleRateHz);
}

export function SessionTable({ sessions: stored, ofOnePerson, className }: Props): ReactNode {
  // The workspace is read again only when a visit begins or ends.
  const visit = runningVisit(useRecorder());
  const sessions = stored.map((one) =>
    one.id === visit?.sessionId ? { ...one, responses: visit.state.responses } : one,
  );
  const { study } = useWorkspace();
  const cleanedVisits = new Set(study.sessions.filter(({ preprocessed }) => preprocessed).map(visitOf));
  const scores = sessionScores(study, stored).slice(0, MAX_SCORE_COUNT);
  const hasVisits = stored.some(({ visitName }) => visitName !== undefined);
  const head = (
    <>
      <th>{t('Session')}</th>
      {!ofOnePerson && <th>{t('Participant')}</th>}
      {hasVisits && <th>{t('Visit')}</th>}
      <th>{t('Protocol')}</th>
      <th className="number">{t('Length')}</th>
      {scores.map(({ key, title }) => (
        <th key={key}>{t(title)}</th>
      ))}
      {ofOnePerson && <th>{t('Consent')}</th>}
      <th>{t('Status')}</th>
    </>
  );
  const cellsOf = (session: Session): ReactNode => (
    <>
      <th scope="row">
        <a href={hrefOf('review', session.id)}>
          {session.startedAt ? dateTime(session.startedAt) : t('{source} import', { source: session.source })}
        </a>
      </th>
      {!ofOnePerson && <td>{session.participant}</td>}
      {hasVisits && <td>{session.visitName ?? <Missing />}</td>}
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
      {scores.map(({ key }) => (
        <td key={key}>
          <FormScore session={session} step={formsOf(session).find((step) => scoreKeyOf(step) === key)} />
        </td>
      ))}
      {ofOnePerson && (
        <td>
          {hasConsent(session) ? t('Given [consent]') : <span className="muted">{t('Not on file')}</span>}
        </td>
      )}
      <td>
        <span className={ofOnePerson ? 'row wrap' : 'row'}>
          <StatusBadge status={session.status} />
          <ReviewBadge state={session.review.state} />
          {disclosureOf(session) === 'owed' && <span className="badge caution">{t('Disclosure owed')}</span>}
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
    </>
  );
  return (
    <VirtualTable
      label={t('Sessions')}
      className={className}
      head={head}
      rows={sessions}
      rowOf={(session) => ({
        className: 'opens',
        onClick: () => go('review', session.id),
        children: cellsOf(session),
      })}
    />
  );
}
