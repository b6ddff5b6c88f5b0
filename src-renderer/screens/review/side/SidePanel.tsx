import type { ReactNode } from 'react';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { Tabs } from '../../../components/controls/Tabs.tsx';
import { t } from '../../../i18n.ts';
import { useStore } from '../../../store.ts';
import { sideTab } from '../selection.ts';
import { AnnotationList } from './AnnotationList.tsx';
import { Blocks } from './Blocks.tsx';
import { Exposures } from './Exposures.tsx';
import { Ratings } from './Ratings.tsx';
import { SessionNotes } from './SessionNotes.tsx';
import './side.css';
import { Suggestions, useSuggestions } from './Suggestions.tsx';

interface Props {
  session: Session;
  page: Span;
  onMove(startSample: number): void;
  /** Shown above any tab. */
  cleaning: ReactNode;
  measures: ReactNode;
  estimates: ReactNode;
}

const TABS = { ratings: t('Ratings'), annotations: t('Annotations'), measures: t('Spectrum') };

export function SidePanel({ session, page, onMove, cleaning, measures, estimates }: Props): ReactNode {
  const tab = useStore(sideTab);
  /** Leaves the page alone if the span is on it. */
  const show = ({ startSample, sampleCount }: Span): void => {
    const shown = Math.min(sampleCount, page.sampleCount);
    if (startSample < page.startSample || startSample + shown > page.startSample + page.sampleCount)
      onMove(startSample - (page.sampleCount - shown) / 2);
  };
  const suggestions = useSuggestions(session, page.startSample, show);
  return (
    <aside className="card flush side-panel">
      <Tabs label={t('Side panel')} titles={TABS} value={tab} onChange={sideTab.set} />
      <div className="sections scroll grow session-side" tabIndex={0}>
        {cleaning}
        {tab === 'ratings' && (
          <>
            <Ratings session={session} sample={page.startSample} onMove={onMove} />
            <Exposures session={session} sample={page.startSample} onMove={onMove} />
            <Blocks session={session} sample={page.startSample} onMove={onMove} />
            {estimates}
            <SessionNotes session={session} />
          </>
        )}
        {tab === 'annotations' && (
          <>
            <Suggestions session={session} {...suggestions} />
            <AnnotationList session={session} show={show} />
          </>
        )}
        {tab === 'measures' && measures}
      </div>
    </aside>
  );
}
