import { ArrowLeft, ChevronDown, ChevronUp, Download, History, Wrench } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { term } from '../../../src-shared/messages/message.ts';
import { canEdit } from '../../../src-shared/study/review/review.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { Tabs } from '../../components/controls/Tabs.tsx';
import { useKeys } from '../../components/controls/use-keys.ts';
import { DataKindBadge, LostSignal, StatusBadge } from '../../components/study/badges.tsx';
import { dateTime } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { go } from '../../state/route.ts';
import { createStore } from '../../store.ts';
import { ExportDialog } from '../export/ExportDialog.tsx';
import { SessionDialog } from '../mending/SessionDialog.tsx';
import { FormsView } from './FormsView.tsx';
import { HistoryDialog } from './HistoryDialog.tsx';
import { ReviewState } from './ReviewState.tsx';
import { SummaryView } from './summary/SummaryView.tsx';
import { SignalView } from './viewer/SignalView.tsx';

const VIEWS = { signal: t('Signal'), summary: t('Summary') };
/** Kept from one session to the next. */
const lastView = createStore<keyof typeof VIEWS>('signal');

interface Props {
  session: Session;
  firstTrial?: number;
  before?: Session;
  after?: Session;
}

export function SessionView({ session, firstTrial, before, after }: Props): ReactNode {
  const { sampleRateHz } = session;
  // A link to a situation means its signal.
  const [view, setView] = useState(firstTrial ? 'signal' : lastView.get());
  useEffect(() => lastView.set(view), [view]);
  const [isExporting, setExporting] = useState(false);
  const [isHistoryOpen, setHistoryOpen] = useState(false);
  const [isMending, setMending] = useState(false);
  useKeys({ h: () => setHistoryOpen(true) });
  return (
    <div className="screen">
      <header>
        <IconButton icon={ArrowLeft} label={t('All sessions')} onClick={() => go('review')} />
        <h1 className="clip">{session.participant}</h1>
        <DataKindBadge kind={session.dataKind} />
        {session.status !== 'complete' && <StatusBadge status={session.status} />}
        <LostSignal gaps={session.gaps} sampleRateHz={sampleRateHz} />
        <span className="muted grow clip">
          {t(term(session.protocol.title))} ·{' '}
          {session.startedAt ? dateTime(session.startedAt) : session.source}
        </span>
        <Tabs label={t('View')} titles={VIEWS} value={view} onChange={setView} />
        {canEdit(session) && <ReviewState session={session} />}
        <Button icon={Wrench} disabled={!canEdit(session)} onClick={() => setMending(true)}>
          {t('Put right')}
        </Button>
        <IconButton icon={History} label={t('History')} onClick={() => setHistoryOpen(true)} />
        <Button icon={Download} disabled={session.status === 'recording'} onClick={() => setExporting(true)}>
          {t('Export')}
        </Button>
        <IconButton
          icon={ChevronUp}
          label={t('Previous session')}
          data-repeats
          disabled={!before}
          onClick={() => go('review', before?.id)}
        />
        <IconButton
          icon={ChevronDown}
          label={t('Next session')}
          data-repeats
          disabled={!after}
          onClick={() => go('review', after?.id)}
        />
      </header>
      {isHistoryOpen && <HistoryDialog session={session} onClose={() => setHistoryOpen(false)} />}
      {isMending && <SessionDialog session={session} onClose={() => setMending(false)} />}
      {isExporting && <ExportDialog sessions={[session]} onClose={() => setExporting(false)} />}
      {view === 'signal' && session.channels.length === 0 && !session.streams ? (
        <FormsView session={session} />
      ) : view === 'signal' ? (
        <SignalView session={session} firstTrial={firstTrial} />
      ) : (
        <SummaryView session={session} />
      )}
    </div>
  );
}
