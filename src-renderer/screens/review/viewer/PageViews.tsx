import { type ReactNode, useMemo } from 'react';
import { type SampleBlock, sliceBlock } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session.ts';
import { BandPowers, spectrumOf, SpectrumPlot } from '../../../plots/spectra.tsx';
import type { Page } from './use-page.ts';

interface Props {
  session: Session;
  page: Page;
}

function withoutMargins(block: SampleBlock, { span, blockStartSample }: Page): SampleBlock {
  const from = span.startSample - blockStartSample;
  return sliceBlock(block, from, from + span.sampleCount);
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
