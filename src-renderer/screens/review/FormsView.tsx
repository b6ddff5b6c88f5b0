import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { Empty } from '../../components/layout/Empty.tsx';
import { t } from '../../i18n.ts';
import { Exposures } from './side/Exposures.tsx';
import { Ratings } from './side/Ratings.tsx';
import { SessionNotes } from './side/SessionNotes.tsx';

/** For a session that has no channels. */
export function FormsView({ session }: { session: Session }): ReactNode {
  return (
    <div className="columns">
      <section className="card stack grow">
        <Empty
          icon={FileText}
          title={t('No signal')}
          text={t('No sample has been stored for this session. Its answers are on the right.')}
        />
      </section>
      <aside className="card flush side-panel">
        <div className="sections scroll grow session-side">
          <Ratings session={session} sample={0} onMove={() => undefined} />
          <Exposures session={session} sample={-1} onMove={() => undefined} />
          <SessionNotes session={session} />
        </div>
      </aside>
    </div>
  );
}
