import { CodeDialog } from '../mending/CodeDialog.tsx';
import './participants.css';
import { CalendarPlus, CircleDot, SearchX, UserPlus, UserX, Pencil } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { dataKindsIn, type Session } from '../../../src-shared/study/session/session.ts';
import { call } from '../../api/client.ts';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { Button } from '../../components/controls/Button.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { SessionTable } from '../../components/study/SessionTable.tsx';
import { ImportButton } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { go, hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { AddParticipant } from './AddParticipant.tsx';
import { Welcome } from './Welcome.tsx';
import { type Leaving, WithdrawDialog } from './WithdrawDialog.tsx';

interface Props {
  onWithdraw(code: string): void;
  onChangeCode(code: string): void;
}

function Person({
  code,
  sessions,
  onWithdraw,
  onChangeCode,
}: Props & { code: string; sessions: Session[] }): ReactNode {
  return (
    <section className="card flush stack grow person" aria-label={t('Participant {code}', { code })}>
      <header className="row">
        <h2 className="clip">{code}</h2>
        <span className="muted">
          {t('{count, plural, one {# session} other {# sessions}}', { count: sessions.length })}
        </span>
        <Button className="push" look="quiet" icon={Pencil} onClick={() => onChangeCode(code)}>
          {t('Change the code')}
        </Button>
        <Button look="quiet" icon={UserX} onClick={() => onWithdraw(code)}>
          {t('Withdraw consent')}
        </Button>
        <Button look="primary" icon={CircleDot} onClick={() => go('record', code)}>
          {t('New visit')}
        </Button>
      </header>
      {sessions.length > 0 ? (
        <SessionTable sessions={sessions.toReversed()} ofOnePerson />
      ) : (
        <Empty
          icon={CalendarPlus}
          title={t('No sessions yet')}
          text={t('Choose New visit to record the first.')}
        />
      )}
    </section>
  );
}

function People({ item, onWithdraw, onChangeCode }: Props & { item: string | null }): ReactNode {
  const { participants, sessions } = useWorkspace();
  const [search, setSearch] = useState('');
  const [isAdding, setAdding] = useState(false);
  if (participants.length === 0) return <Welcome />;

  const byPerson = Map.groupBy(sessions, (session) => session.participant);
  const codes = participants
    .map(({ code }) => code)
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const found = codes.filter((code) => code.toLowerCase().includes(search.trim().toLowerCase()));
  const selected = found.find((code) => code.toLowerCase() === item?.toLowerCase()) ?? found.at(0);
  return (
    <div className="screen">
      <header>
        <h1>{t('Participants')}</h1>
        <span className="muted grow">
          {t('{count, plural, one {# person} other {# people}}', { count: participants.length })}
        </span>
        <ImportButton />
        <Button
          icon={UserPlus}
          onClick={() => {
            // A search that hid the new person would leave another on show, with their New visit.
            setSearch('');
            setAdding(true);
          }}
        >
          {t('Add a participant')}
        </Button>
      </header>
      <div className="columns">
        <div className="card stack people">
          <input
            type="search"
            aria-label={t('Search participants')}
            placeholder={t('Search')}
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          <nav className="scroll link-list" aria-label={t('Participants')}>
            {found.map((code) => {
              const own = byPerson.get(code) ?? [];
              return (
                <a
                  key={code}
                  href={hrefOf('participants', code)}
                  aria-current={code === selected || undefined}
                >
                  <span className="clip grow">{code}</span>
                  {own.length > 0 && <DataKindBadge kind={dataKindsIn(own)[0]} />}
                </a>
              );
            })}
            {found.length === 0 && <p className="muted small">{t('No code contains that.')}</p>}
          </nav>
        </div>
        {selected === undefined ? (
          <div className="card stack grow">
            <Empty
              icon={SearchX}
              title={t('Nobody found')}
              text={t('Check the code, or add a participant.')}
            />
          </div>
        ) : (
          <Person
            code={selected}
            sessions={byPerson.get(selected) ?? []}
            onWithdraw={onWithdraw}
            onChangeCode={(code) => {
              setSearch('');
              go('participants', code);
              onChangeCode(code);
            }}
          />
        )}
      </div>
      {isAdding && <AddParticipant onClose={() => setAdding(false)} />}
    </div>
  );
}

/** A dialog outlives the person, who may have been the last. */
export function ParticipantsScreen({ item }: { item: string | null }): ReactNode {
  const [leaving, setLeaving] = useState<Leaving | null>(null);
  const [recoded, setRecoded] = useState<string | null>(null);
  const ask = (code: string): void =>
    attempt(call('safety.previewWithdrawal', { code }).then((found) => setLeaving({ code, found })));
  return (
    <>
      <People item={item} onWithdraw={ask} onChangeCode={setRecoded} />
      {recoded !== null && <CodeDialog code={recoded} onClose={() => setRecoded(null)} />}
      {leaving && <WithdrawDialog {...leaving} onClose={() => setLeaving(null)} />}
    </>
  );
}
