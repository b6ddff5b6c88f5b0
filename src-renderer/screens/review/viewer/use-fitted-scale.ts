import { useLayoutEffect, useEffectEvent } from 'react';
import { filterZeroPhase } from '../../../../src-shared/signal/biquad.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { isScaleChosen, display, sectionsFor, fittedRowUv, filterParts } from '../../../plots/display.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import type { Page } from './use-page.ts';

/** Fits the scale to the first page of a recording. Live traces get theirs back afterwards. */
export function useFittedScale({ sampleRateHz, gaps }: Session, page: Page | null): void {
  const { mainsHz } = useWorkspace().settings;
  const fit = useEffectEvent((): (() => void) | undefined => {
    if (!page?.block.length || isScaleChosen.get()) return undefined;
    const shown = display.get();
    const sections = sectionsFor(shown, sampleRateHz, mainsHz);
    const rowUv = fittedRowUv(
      filterParts(page.block, page.blockStartSample, gaps, (channel) => filterZeroPhase(channel, sections)),
    );
    if (rowUv === null) return undefined;
    display.set({ ...shown, rowUv });
    return () => void (isScaleChosen.get() || display.set({ ...display.get(), rowUv: shown.rowUv }));
  });
  const hasPage = page !== null;
  useLayoutEffect(() => fit(), [hasPage]);
}
