import './review.css';
import { Activity } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { countOf } from '../../../src-shared/text.ts';
import { Empty } from '../../components/Empty.tsx';
import { SessionTable } from '../../components/SessionTable.tsx';
import { CohortButton, ImportButton } from '../../components/starters.tsx';
import { useWorkspace } from '../../state/workspace.ts';
import { SessionView } from './SessionView.tsx';

/** `item` is a session's id, then perhaps a dot and the situation to open at. */
export function ReviewScreen({ item }: { item: string | null }): ReactNode {
  const { sessions } = useWorkspace();
  const [search, setSearch] = useState('');
  // Newest first; imports have no date, and keep their own order.
  const ordered = sessions.toSorted((a, b) => (b.startedAt ?? '').localeCompare(a.startedAt ?? ''));
  const [id, trial] = (item ?? '').split('.').map(Number);
  const index = ordered.findIndex((session) => session.id === id);
  if (index >= 0) {
    return (
      <SessionView
        key={item}
        session={ordered[index]}
        firstTrial={trial}
        before={ordered[index - 1]}
        after={ordered[index + 1]}
      />
    );
  }
  if (sessions.length === 0) {
    return (
      <Empty
        icon={Activity}
        title="Nothing to review yet"
        text="Record a visit, or bring in sessions that are already made."
      >
        <CohortButton />
        <ImportButton look="primary" />
      </Empty>
    );
  }
  const found = ordered.filter(({ participant }) =>
    participant.toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <div className="screen">
      <header>
        <h1>Review</h1>
        <span className="muted grow">{countOf(found.length, 'session')}</span>
        <input
          type="search"
          aria-label="Search by participant"
          placeholder="Search by participant"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      </header>
      <div className="card flush scroll">
        <SessionTable sessions={found} />
      </div>
    </div>
  );
}
