import { AudioWaveform } from 'lucide-react';
import { useMemo, useState, type CSSProperties, type ReactNode } from 'react';
import { isWords } from '../../../../src-shared/messages/message.ts';
import { derivationsOf, type Derivation } from '../../../../src-shared/signal/derivations.ts';
import { hasEeg, hasSignal, type Session } from '../../../../src-shared/study/session/session.ts';
import { Empty } from '../../../components/layout/Empty.tsx';
import { t } from '../../../i18n.ts';
import { namesWidthPx } from '../../../plots/Traces.tsx';
import { useStore } from '../../../store.ts';
import { CleaningPanel } from '../side/CleaningPanel.tsx';
import { Estimates, type Outcome } from '../side/Estimates.tsx';
import { SidePanel } from '../side/SidePanel.tsx';
import { useCleaned } from '../use-cleaned.ts';
import { EstimateStrip } from './EstimateStrip.tsx';
import { LabelBar } from './LabelBar.tsx';
import { Lanes } from './Lanes.tsx';
import { Measures } from './Measures.tsx';
import { Overview } from './Overview.tsx';
import { PageTraces } from './PageTraces.tsx';
import { PageControls, ViewControls } from './ViewControls.tsx';
import { useEditing } from './use-editing.ts';
import { useFittedScale } from './use-fitted-scale.ts';
import { usePage } from './use-page.ts';
import { usePaging } from './use-paging.ts';
import { view } from './view.ts';

/** Beside the names: for a scroll bar. */
const GUTTER_EXTRA_PX = 12;

const LANE_TITLE_PX = 72;

interface Props {
  session: Session;
  firstTrial?: number;
}

export function SignalView({ session, firstTrial }: Props): ReactNode {
  const { sampleRateHz, channels, review } = session;
  const paging = usePaging(session, firstTrial);
  const { span, moveTo } = paging;
  const { page, ahead } = usePage(session, span);
  useFittedScale(session, page);
  const cleaned = useCleaned(session, span);
  const editing = useEditing(session);
  const [outcome, setOutcome] = useState<Outcome>(null);
  const { montage } = useStore(view);
  const [rows, noMontage] = useMemo(() => {
    const wanted = derivationsOf(montage, channels, review.badChannels);
    return isWords(wanted)
      ? [derivationsOf('recorded', channels, []) as Derivation[], wanted]
      : [wanted, null];
  }, [montage, channels, review.badChannels]);
  const gutterPx = Math.max(
    session.streams ? LANE_TITLE_PX : 0,
    namesWidthPx(['', ...rows.map(({ name }) => name)]) + GUTTER_EXTRA_PX,
  );

  return (
    <div className="columns">
      <section
        className="card stack tight grow viewer"
        aria-label={t('Signal')}
        style={{ '--gutter': `${gutterPx}px` } as CSSProperties}
      >
        {session.sampleCount === 0 ? (
          <Empty
            icon={AudioWaveform}
            title={t('No signal')}
            text={t('No sample has been stored for this session. Its answers are on the right.')}
          />
        ) : (
          <>
            {hasEeg(session) && <ViewControls />}
            {noMontage && hasEeg(session) && (
              <p className="callout caution small" role="status">
                {t('Shown as recorded. {reason}', { reason: t(noMontage) })}
              </p>
            )}
            {!hasEeg(session) ? null : page ? (
              <PageTraces
                session={session}
                page={page}
                ahead={ahead}
                cleaned={isWords(cleaned) ? null : cleaned}
                rows={rows}
                gutterPx={gutterPx}
                paging={paging}
                editing={editing}
              />
            ) : (
              <div className="grow" />
            )}
            {session.streams && <Lanes session={session} span={page?.span ?? span} />}
            {page && outcome && !isWords(outcome) && (
              <EstimateStrip prediction={outcome} page={page.span} sampleRateHz={sampleRateHz} />
            )}
            <LabelBar session={session} paging={paging} editing={editing} />
            <Overview session={session} page={span} onMove={moveTo} />
            <PageControls session={session} paging={paging} />
          </>
        )}
      </section>
      <SidePanel
        session={session}
        page={span}
        onMove={moveTo}
        cleaning={<CleaningPanel cleaned={cleaned} sampleRateHz={sampleRateHz} onMove={moveTo} />}
        measures={hasEeg(session) && <Measures session={session} page={span} />}
        estimates={
          hasSignal(session) && (
            <Estimates outcome={outcome} setOutcome={setOutcome} session={session} onMove={moveTo} />
          )
        }
      />
    </div>
  );
}
