import { type ReactNode, useMemo } from 'react';
import { filterZeroPhase } from '../../../src-shared/signal/biquad.ts';
import { type SampleBlock, sliceBlock } from '../../../src-shared/signal/signal.ts';
import type { Session } from '../../../src-shared/study/session.ts';
import { display, filterParts, sectionsFor } from '../../plots/display.ts';
import { BandPowers, spectrumOf, SpectrumPlot } from '../../plots/spectra.tsx';
import { Traces } from '../../plots/Traces.tsx';
import { useStore } from '../../state/store.ts';
import { useWorkspace } from '../../state/workspace.ts';
import type { Page } from './use-page.ts';

interface Props {
  session: Session;
  page: Page;
}

function withoutMargins(block: SampleBlock, { span, blockStartSample }: Page): SampleBlock {
  const from = span.startSample - blockStartSample;
  return sliceBlock(block, from, from + span.sampleCount);
}

export function PageTraces({ session, page }: Props): ReactNode {
  const shown = useStore(display);
  const { mainsHz } = useWorkspace().settings;
  const { channels, sampleRateHz, gaps } = session;
  const block = useMemo(() => {
    const sections = sectionsFor(shown, sampleRateHz, mainsHz);
    const filtered = filterParts(page.block, page.blockStartSample, gaps, (channel) =>
      filterZeroPhase(channel, sections),
    );
    return withoutMargins(filtered, page);
  }, [page, gaps, shown, sampleRateHz, mainsHz]);
  return (
    <Traces
      channels={channels}
      sampleRateHz={sampleRateHz}
      block={block}
      startSample={page.span.startSample}
      rowUv={shown.rowUv}
      centre={shown.filter === 'Off'}
      timeline={session}
    />
  );
}

export function PageSpectrum({ session: { gaps, sampleRateHz }, page }: Props): ReactNode {
  const spectrum = useMemo(
    () => spectrumOf(withoutMargins(page.block, page), page.span.startSample, gaps, sampleRateHz),
    [page, gaps, sampleRateHz],
  );
  return (
    <section className="stack tight">
      <h2>
        This page <span className="muted small">mean of all channels, no display filter</span>
      </h2>
      <div className="row">
        <SpectrumPlot spectrum={spectrum} />
        <BandPowers spectrum={spectrum} />
      </div>
    </section>
  );
}
