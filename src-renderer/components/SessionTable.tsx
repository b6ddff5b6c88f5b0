import type { ReactNode } from 'react';
import { disclosureOf } from '../../src-shared/study/arithmetic/performance.ts';
import { hasHama, scoreOf, scoreText } from '../../src-shared/study/forms.ts';
import { type HamaBands, sessionLevel } from '../../src-shared/study/labels.ts';
import type { StepOf } from '../../src-shared/study/protocol.ts';
import { durationSecOf, type Session } from '../../src-shared/study/session.ts';
import { bandOfScore, traitFormOf } from '../../src-shared/study/stai.ts';
import { conditionOf, type HamaForm, hamaTotalOf, hasConsent } from '../../src-shared/study/trials.ts';
import { capitalised, clockTime } from '../../src-shared/text.ts';
import { named, t } from '../i18n.ts';
import { go, hrefOf } from '../state/route.ts';
import { useWorkspace } from '../state/workspace.ts';
import { DataKindBadge, LevelLabel, Missing, ReviewBadge, StatusBadge } from './badges.tsx';
import { dateTime } from './format.ts';

export function HamaScore({
  session,
  form,
  bands,
}: {
  session: Session;
  form: HamaForm;
  bands: HamaBands;
}): ReactNode {
  const total = hamaTotalOf(session, form);
  const level = sessionLevel(session, form, bands);
  if (level === null) return <Missing />;
  return (
    <span className="row">
      <span className="figures" style={{ minWidth: '2ch', textAlign: 'end' }}>
        {total}
      </span>
      <LevelLabel level={level} />
    </span>
  );
}

/** The score of any other questionnaire, with its band. */
export function FormScore({
  session,
  step,
}: {
  session: Session;
  step?: StepOf<'questionnaire'>;
}): ReactNode {
  const score = step ? scoreOf(session, step) : null;
  if (!step || score === null) return <Missing />;
  return (
    <span className="row">
      <span className="figures">{scoreText(step.scale, score)}</span>
      {capitalised(named(bandOfScore(step.scale, score) ?? ''))}
    </span>
  );
}

interface Props {
  sessions: Session[];
  /** One person's sessions show consent in place of the code. */
  ofOnePerson?: boolean;
}

export function SessionTable({ sessions, ofOnePerson }: Props): ReactNode {
  const { hamaBands } = useWorkspace().settings;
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
                : named(session.protocol.title)}
            </td>
            <td className="number">{clockTime(durationSecOf(session))}</td>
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
              </span>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
