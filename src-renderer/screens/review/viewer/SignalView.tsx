import { AudioWaveform, ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { clamp } from '../../../../src-shared/numbers.ts';
import { durationSecOf, type Session } from '../../../../src-shared/study/session.ts';
import { trialsOf } from '../../../../src-shared/study/trials.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { IconButton } from '../../../components/Button.tsx';
import { Empty } from '../../../components/Empty.tsx';
import { Checkbox, Select } from '../../../components/fields.tsx';
import { useKeys } from '../../../components/use-keys.ts';
import { display, ROW_HEIGHTS_UV } from '../../../plots/display.ts';
import { DisplayControls } from '../../../plots/DisplayControls.tsx';
import { useStore } from '../../../state/store.ts';
import { CleaningPanel } from '../side/CleaningPanel.tsx';
import { Estimates, type Outcome } from '../side/Estimates.tsx';
import { EstimateStrip } from './EstimateStrip.tsx';
import { Overview } from './Overview.tsx';
import { PageSpectrum, PageTraces } from './PageViews.tsx';
import { SidePanel } from '../side/SidePanel.tsx';
import { overlay, useCleaned } from '../use-cleaned.ts';
import { usePage } from './use-page.ts';

const PAGE_LENGTHS_SEC = [2, 5, 10, 15, 30, 60];

function rescale(by: number): void {
  const shown = display.get();
  display.set({ ...shown, rowUv: ROW_HEIGHTS_UV[ROW_HEIGHTS_UV.indexOf(shown.rowUv) + by] ?? shown.rowUv });
}

interface Props {
  session: Session;
  firstTrial?: number;
}

export function SignalView({ session, firstTrial }: Props): ReactNode {
  const { sampleRateHz } = session;
  const [pageSec, setPageSec] = useState(10);
  const [wantedSample, setWantedSample] = useState(
    () => trialsOf(session).find(({ trial }) => trial === firstTrial)?.phases[0].startSample ?? 0,
  );
  const sampleCount = Math.round(pageSec * sampleRateHz);
  const lastStart = Math.max(0, session.sampleCount - sampleCount);
  const span = { startSample: clamp(Math.round(wantedSample), 0, lastStart), sampleCount };
  const page = usePage(session, span);
  const cleaned = useCleaned(session, span);
  const { isOn, steps } = useStore(overlay);
  const [outcome, setOutcome] = useState<Outcome>(null);
  const turn = (pages: number): void => setWantedSample(span.startSample + pages * sampleCount);
  useKeys({
    ArrowLeft: ({ shiftKey }) => turn(shiftKey ? -1 : -0.25),
    ArrowRight: ({ shiftKey }) => turn(shiftKey ? 1 : 0.25),
    PageUp: () => turn(-1),
    PageDown: () => turn(1),
    '+': () => rescale(-1),
    '=': () => rescale(-1),
    c: () => overlay.set({ isOn: !isOn, steps }),
    '-': () => rescale(1),
  });

  return (
    <div className="columns">
      <section className="card stack tight grow viewer" aria-label="Signal">
        {session.sampleCount === 0 ? (
          <Empty
            icon={AudioWaveform}
            title="No signal"
            text="No sample has been stored for this session. Its answers are on the right."
          />
        ) : (
          <>
            <div className="row wrap display-controls">
              <DisplayControls />
              <Select
                inline
                label="Page"
                value={pageSec}
                options={PAGE_LENGTHS_SEC.map((sec) => [sec, `${sec} s`])}
                onChange={setPageSec}
              />
              <Checkbox checked={isOn} onChange={(checked) => overlay.set({ isOn: checked, steps })}>
                <span className="small muted">Cleaned</span>
              </Checkbox>
              <div className="row push pager">
                <IconButton
                  icon={ChevronLeft}
                  label="Previous page"
                  disabled={span.startSample === 0}
                  onClick={() => turn(-1)}
                />
                <span className="small figures">
                  {clockTime(span.startSample / sampleRateHz)} / {clockTime(durationSecOf(session))}
                </span>
                <IconButton
                  icon={ChevronRight}
                  label="Next page"
                  disabled={span.startSample === lastStart}
                  onClick={() => turn(1)}
                />
              </div>
            </div>
            {page ? (
              <PageTraces
                session={session}
                page={page}
                cleaned={typeof cleaned === 'string' ? null : cleaned}
              />
            ) : (
              <div className="grow" />
            )}
            {page && outcome && typeof outcome !== 'string' && (
              <EstimateStrip prediction={outcome} page={page.span} sampleRateHz={sampleRateHz} />
            )}
            <Overview session={session} page={span} onMove={setWantedSample} />
          </>
        )}
      </section>
      <SidePanel
        session={session}
        page={span}
        onMove={setWantedSample}
        cleaning={<CleaningPanel cleaned={cleaned} sampleRateHz={sampleRateHz} onMove={setWantedSample} />}
        measures={page && session.sampleCount > 0 && <PageSpectrum session={session} page={page} />}
        estimates={
          session.sampleCount > 0 && (
            <Estimates outcome={outcome} setOutcome={setOutcome} session={session} onMove={setWantedSample} />
          )
        }
      />
    </div>
  );
}
