import { Activity } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { REVIEW_STATES, type ReviewState } from '../../../src-shared/study/session/reviewing.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { Select } from '../../components/controls/fields.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { SessionTable } from '../../components/study/SessionTable.tsx';
import { REVIEW_STATE_TITLES } from '../../components/study/format.ts';
import { CohortButton, ImportButton, VisitButton } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { createStore, useStore } from '../../store.ts';
import { BinButton } from '../mending/Bin.tsx';
import { SessionView } from './SessionView.tsx';
import './review.css';

/** Kept while the user goes in and out of sessions. */
const stateFilter = createStore<ReviewState | null>(null);

/** `item` is a session's id, then perhaps a dot and the situation to open at. */
export function ReviewScreen({ item }: { item: string | null }): ReactNode {
  const { sessions } = useWorkspace();
  const [search, setSearch] = useState('');
  const state = useStore(stateFilter);
  // Newest first; imports have no date, and keep their own order.
  const ordered = sessions.toSorted((a, b) => (b.startedAt ?? '').localeCompare(a.startedAt ?? ''));
  const [id, trial] = (item ?? '').split('.').map(Number);
  const isWanted = ({ participant, review }: Session): boolean =>
    (state === null || review.state === state) &&
    participant.toLowerCase().includes(search.trim().toLowerCase());
  const index = ordered.findIndex((session) => session.id === id);
  if (index >= 0) {
    return (
      <SessionView
        key={item}
        session={ordered[index]}
        firstTrial={trial}
        before={ordered.slice(0, index).findLast(isWanted)}
        after={ordered.slice(index + 1).find(isWanted)}
      />
    );
  }
  if (sessions.length === 0) {
    return (
      <Empty
        isScreen
        icon={Activity}
        title={t('Nothing to review yet')}
        text={t('Record a visit, or bring in sessions that are already made.')}
      >
        <VisitButton />
        <CohortButton />
        <ImportButton look="primary" />
        <BinButton />
      </Empty>
    );
  }
  const found = ordered.filter(isWanted);
  return (
    <div className="screen">
      <header>
        <h1>{t('Review')}</h1>
        <span className="muted grow">
          {t('{count, plural, one {# session} other {# sessions}}', { count: found.length })}
        </span>
        <Select<ReviewState | null>
          inline
          label={t('State')}
          value={state}
          options={[
            [null, t('All [sessions]')],
            ...REVIEW_STATES.map(
              (one) =>
                [
                  one,
                  `${REVIEW_STATE_TITLES[one]} (${sessions.filter(({ review }) => review.state === one).length})`,
                ] as const,
            ),
          ]}
          onChange={(chosen) => stateFilter.set(chosen)}
        />
        <input
          type="search"
          aria-label={t('Search by participant')}
          placeholder={t('Search by participant')}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <BinButton />
        <ImportButton />
      </header>
      {found.length > 0 ? (
        <SessionTable className="card flush" sessions={found} />
      ) : (
        <p className="card empty muted">{t('No session fits the state and the search.')}</p>
      )}
    </div>
  );
}
