import type { ReactNode } from 'react';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session.ts';
import { useStore } from '../../../state/store.ts';
import { sideTab } from '../selection.ts';
import { Ratings } from './Ratings.tsx';
import { SessionNotes } from './SessionNotes.tsx';

interface Props {
  session: Session;
  page: Span;
  onMove(startSample: number): void;
  /** Shown above any tab. */
  cleaning: ReactNode;
  measures: ReactNode;
  estimates: ReactNode;
}

export function SidePanel({ session, page, onMove, cleaning, measures, estimates }: Props): ReactNode {
  const tab = useStore(sideTab);
  return (
    <aside className="card flush sections scroll session-side">
      <div className="row">
        {(['ratings', 'annotations', 'measures'] as const).map((one) => (
          <button key={one} type="button" onClick={() => sideTab.set(one)}>
            {one}
          </button>
        ))}
      </div>
      {cleaning}
      {tab === 'ratings' && (
        <>
          <Ratings session={session} sample={page.startSample} onMove={onMove} />
          {estimates}
          <SessionNotes session={session} onMove={onMove} />
        </>
      )}
      {tab === 'measures' && measures}
    </aside>
  );
}
