import type { ReactNode } from 'react';
import { type HamaBands, hamaLevel } from '../../src-shared/study/labels.ts';
import { durationSecOf, type Session } from '../../src-shared/study/session.ts';
import { conditionOf, hamaTotalOf, hasConsent } from '../../src-shared/study/trials.ts';
import { clockTime } from '../../src-shared/text.ts';
import { go, hrefOf } from '../state/route.ts';
import { useWorkspace } from '../state/workspace.ts';
import { DataKindBadge, LevelLabel, Missing, StatusBadge } from './badges.tsx';
import { dateTime } from './format.ts';

export function HamaScore({ total, bands }: { total: number | null; bands: HamaBands }): ReactNode {
  if (total === null) return <Missing />;
  return (
    <span className="row">
      <span className="figures" style={{ minWidth: '2ch', textAlign: 'end' }}>
        {total}
      </span>
      <LevelLabel level={hamaLevel(total, bands)} />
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
  return (
    <table aria-label="Sessions">
      <thead>
        <tr>
          <th>Session</th>
          {!ofOnePerson && <th>Participant</th>}
          <th>Protocol</th>
          <th className="number">Length</th>
          <th>HAM-A before</th>
          <th>HAM-A after</th>
          {ofOnePerson && <th>Consent</th>}
          <th>Status</th>
        </tr>
      </thead>
      <tbody>
        {sessions.map((session) => (
          <tr key={session.id} className="opens" onClick={() => go('review', session.id)}>
            <th scope="row">
              <a href={hrefOf('review', session.id)}>
                {session.startedAt ? dateTime(session.startedAt) : `${session.source} import`}
              </a>
            </th>
            {!ofOnePerson && <td>{session.participant}</td>}
            <td>{conditionOf(session) ? `Labelled “${conditionOf(session)}”` : session.protocol.title}</td>
            <td className="number">{clockTime(durationSecOf(session))}</td>
            <td>
              <HamaScore total={hamaTotalOf(session, 'hamaBefore')} bands={hamaBands} />
            </td>
            <td>
              <HamaScore total={hamaTotalOf(session, 'hamaAfter')} bands={hamaBands} />
            </td>
            {ofOnePerson && (
              <td>{hasConsent(session) ? 'Given' : <span className="muted">Not on file</span>}</td>
            )}
            <td>
              <span className={ofOnePerson ? 'row wrap' : 'row'}>
                <StatusBadge status={session.status} />
                <DataKindBadge kind={session.dataKind} />
              </span>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
