import { type ReactNode, useMemo } from 'react';
import type { Headset, VisitStatus } from '../../../src-shared/api/types.ts';
import { CausalFilter } from '../../../src-shared/signal/biquad.ts';
import { sliceBlock } from '../../../src-shared/signal/signal.ts';
import { t } from '../../i18n.ts';
import { display, filterParts, RUN_IN_SEC, sectionsFor } from '../../plots/display.ts';
import { DisplayControls } from '../../plots/DisplayControls.tsx';
import { BandPowers, spectrumOf, SpectrumPlot } from '../../plots/spectra.tsx';
import type { Timeline } from '../../plots/trace-overlays.ts';
import { Traces } from '../../plots/Traces.tsx';
import { useStore } from '../../state/store.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { ContactPanel } from './ContactPanel.tsx';
import { liveFrame } from './live-frame.ts';
import { LiveEstimate } from './LiveEstimate.tsx';

const SPECTRUM_SEC = 4;
const SPECTRUM_EVERY_SEC = 0.5;

/** With the running phase, as far as it has come. */
function timelineOf(visit: VisitStatus | null, endSample: number): Timeline {
  if (!visit) return { phases: [], gaps: [], annotations: [] };
  const step = visit.plan.steps[visit.state.stepIndex];
  const startSample = visit.state.phaseStartSample;
  if (step.kind !== 'timed' || startSample === null) return visit;
  const running = { ...step, attempt: 0, startSample, sampleCount: endSample - startSample, complete: true };
  return { ...visit, phases: [...visit.phases, running] };
}

interface Props {
  headset: Headset;
  visit: VisitStatus | null;
  isWide: boolean;
}

export function LivePanel({ headset: { channels, sampleRateHz, speed }, visit, isWide }: Props): ReactNode {
  const { buffer, endSample } = useStore(liveFrame);
  const shown = useStore(display);
  const { mainsHz } = useWorkspace().settings;
  const timeline = timelineOf(visit, endSample);

  const sampleCount = Math.round((isWide ? 10 : 5) * sampleRateHz);
  const runIn = Math.round(RUN_IN_SEC * sampleRateHz);
  const read = { startSample: endSample - sampleCount - runIn, sampleCount: sampleCount + runIn };
  const sections = sectionsFor(shown, sampleRateHz, mainsHz);
  const filtered = filterParts(buffer.read(read), read.startSample, timeline.gaps, (channel) =>
    new CausalFilter(sections).process(channel),
  );

  // Of the unfiltered signal, so that hum shows; and held between updates, so that the figures can be read.
  const spectrumStep = Math.ceil(SPECTRUM_EVERY_SEC * sampleRateHz * Math.min(speed, 10));
  const spectrumEnd = endSample - (endSample % spectrumStep);
  const gaps = visit?.gaps;
  const spectrum = useMemo(() => {
    const count = Math.round(SPECTRUM_SEC * sampleRateHz);
    const startSample = spectrumEnd - count;
    return spectrumOf(
      buffer.read({ startSample, sampleCount: count }),
      startSample,
      gaps ?? [],
      sampleRateHz,
    );
  }, [buffer, spectrumEnd, gaps, sampleRateHz]);

  return (
    <section className={isWide ? 'card live wide' : 'card live'} aria-label={t('Live signal')}>
      <div className="stack tight grow">
        <div className="row wrap display-controls">
          <DisplayControls />
        </div>
        <Traces
          channels={channels}
          sampleRateHz={sampleRateHz}
          block={sliceBlock(filtered, runIn)}
          startSample={endSample - sampleCount}
          rowUv={shown.rowUv}
          centre={shown.filter === 'Off'}
          timeline={timeline}
        />
        <LiveEstimate visit={visit} />
      </div>
      <div className="live-spectra">
        <SpectrumPlot spectrum={spectrum} />
        <BandPowers spectrum={spectrum} />
        {!isWide && <ContactPanel hasAdvice={false} />}
      </div>
      {isWide && <ContactPanel hasAdvice />}
    </section>
  );
}
