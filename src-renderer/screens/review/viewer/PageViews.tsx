import { type ReactNode, useMemo } from 'react';
import type { CleanView } from '../../../../src-shared/pipeline/clean-view.ts';
import { filterZeroPhase } from '../../../../src-shared/signal/biquad.ts';
import { emptyBlock, type SampleBlock, sliceBlock } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session.ts';
import { display, filterParts, sectionsFor } from '../../../plots/display.ts';
import { BandPowers, spectrumOf, SpectrumPlot } from '../../../plots/spectra.tsx';
import { Traces } from '../../../plots/Traces.tsx';
import { useStore } from '../../../state/store.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import type { Page } from './use-page.ts';

interface Props {
  session: Session;
  page: Page;
}

function withoutMargins(block: SampleBlock, { span, blockStartSample }: Page): SampleBlock {
  const from = span.startSample - blockStartSample;
  return sliceBlock(block, from, from + span.sampleCount);
}

/** The cleaned samples for the same stretch as a page's block. */
function cleanedFor({ block, blockStartSample }: Page, cleaned: CleanView): SampleBlock {
  const result = emptyBlock(block.length, block[0].length);
  const shift = cleaned.startSample - blockStartSample;
  if (shift < block[0].length)
    result.forEach((channel, index) =>
      channel.set(
        cleaned.block[index].subarray(Math.max(0, -shift), channel.length - shift),
        Math.max(0, shift),
      ),
    );
  return result;
}

export function PageTraces({ session, page, cleaned }: Props & { cleaned: CleanView | null }): ReactNode {
  const shown = useStore(display);
  const { mainsHz } = useWorkspace().settings;
  const { channels, sampleRateHz, gaps } = session;
  // Both pass the same display filter, so that they differ only by the cleaning.
  const [stored, over] = useMemo(() => {
    const sections = sectionsFor(shown, sampleRateHz, mainsHz);
    return [page.block, ...(cleaned ? [cleanedFor(page, cleaned)] : [])].map((block) =>
      withoutMargins(
        filterParts(block, page.blockStartSample, gaps, (channel) => filterZeroPhase(channel, sections)),
        page,
      ),
    );
  }, [page, cleaned, gaps, shown, sampleRateHz, mainsHz]);
  const rejected = cleaned?.removals.filter(({ kind }) => kind === 'rejected');
  return (
    <Traces
      channels={channels}
      sampleRateHz={sampleRateHz}
      block={cleaned ? over : stored}
      behind={cleaned ? stored : undefined}
      startSample={page.span.startSample}
      rowUv={shown.rowUv}
      centre={shown.filter === 'Off'}
      timeline={{ ...session, rejected }}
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
