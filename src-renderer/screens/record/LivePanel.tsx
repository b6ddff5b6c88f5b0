import { AudioWaveform } from 'lucide-react';
import { useMemo, useSyncExternalStore, type ReactNode } from 'react';
import type { Headset, VisitStatus } from '../../../src-shared/api/types.ts';
import { Empty } from '../../components/layout/Empty.tsx';
import { onDemand } from '../../components/layout/on-demand.tsx';
import { t } from '../../i18n.ts';
import { DisplayControls } from '../../plots/DisplayControls.tsx';
import { BandPowers, spectrumOf, SpectrumPlot } from '../../plots/spectra.tsx';
import { health } from '../../state/recorder.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { ContactPanel } from './ContactPanel.tsx';
import { liveFrame } from './live-frame.ts';
import { LiveHeart } from './LiveHeart.tsx';
import { LiveTraces } from './LiveTraces.tsx';

const LiveEstimate = onDemand(async () => (await import('./LiveEstimate.tsx')).LiveEstimate);

const SPECTRUM_SEC = 4;
const SPECTRUM_EVERY_SEC = 0.5;

interface Props {
  headset: Headset;
  visit: VisitStatus | null;
  isWide: boolean;
}

export function LivePanel(props: Props): ReactNode {
  const hasHeart = useSyncExternalStore(health.subscribe, () => health.get().heart !== undefined);
  if (props.headset.channels.length > 0) return <EegPanel {...props} />;
  if (!props.isWide && !hasHeart) return null;
  return (
    <section
      className={props.isWide ? 'card live alone wide' : 'card live alone'}
      aria-label={t('Live signal')}
    >
      {hasHeart ? (
        <LiveHeart />
      ) : (
        <Empty
          icon={AudioWaveform}
          title={t('No EEG is recorded')}
          text={t('Answers, times and markers are stored as in any visit.')}
        />
      )}
    </section>
  );
}

function EegPanel({ headset, visit, isWide }: Props): ReactNode {
  const hasModels = useWorkspace().models.length > 0;
  const { sampleRateHz, speed } = headset;
  const buffer = useSyncExternalStore(liveFrame.subscribe, () => liveFrame.get().buffer);
  // Of the unfiltered signal, so that hum shows; and held between updates, so that the figures can be read.
  const spectrumStep = Math.ceil(SPECTRUM_EVERY_SEC * sampleRateHz * Math.min(speed, 10));
  const spectrumEnd = useSyncExternalStore(
    liveFrame.subscribe,
    () => spectrumStep * Math.floor(liveFrame.get().endSample / spectrumStep),
  );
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
        <LiveTraces headset={headset} visit={visit} durationSec={isWide ? 10 : 5} />
        <LiveHeart />
        {hasModels && <LiveEstimate visit={visit} />}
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
