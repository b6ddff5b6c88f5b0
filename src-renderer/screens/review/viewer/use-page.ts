import { useEffect, useRef, useState } from 'react';
import { MAX_SAMPLES_PER_READ } from '../../../../src-shared/api/contract.ts';
import { endOf, type SampleBlock, type Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { call } from '../../../api/client.ts';
import { RUN_IN_SEC } from '../../../plots/display.ts';
import { notifyError } from '../../../state/notices.ts';

/** Over all channels: 48 MB. */
const MOST_VALUES = 12_000_000;
/** Filtering a larger page in advance would hold up the keys. */
const MOST_VALUES_AHEAD = 500_000;
const AHEAD_AFTER_MS = 30;

export interface Page {
  span: Span;
  /** It begins before the page and ends after it, for the filters to settle in. */
  block: SampleBlock;
  blockStartSample: number;
}

export function longestReadSamples({ channels, sampleRateHz }: Session): number {
  return Math.floor(
    Math.min(MAX_SAMPLES_PER_READ - 2 * Math.round(RUN_IN_SEC * sampleRateHz), MOST_VALUES / channels.length),
  );
}

async function readPage(id: number, sampleRateHz: number, span: Span): Promise<Page> {
  const margin = Math.round(RUN_IN_SEC * sampleRateHz);
  const startSample = Math.max(0, span.startSample - margin);
  const block = await call('sessions.samples', {
    id,
    startSample,
    sampleCount: endOf(span) + margin - startSample,
  });
  return { span, block, blockStartSample: startSample };
}

/**
 * Reads one page from the store, and then the one `ahead` that the last step would lead to again. The last page stays
 * until the next has come.
 */
export function usePage(
  { id, sampleRateHz, channels, status }: Session,
  { startSample, sampleCount }: Span,
): { page: Page | null; ahead: Page | null } {
  const [page, setPage] = useState<Page | null>(null);
  const [ahead, setAhead] = useState<Page | null>(null);
  const reader = useRef({ queue: Promise.resolve(), lastStart: startSample, ahead });
  const readsAhead = status !== 'recording' && sampleCount * channels.length <= MOST_VALUES_AHEAD;
  useEffect(() => {
    let isWanted = true;
    const state = reader.current;
    const show = async (): Promise<void> => {
      if (!isWanted) return;
      const ready = state.ahead;
      const isReady = ready?.span.startSample === startSample && ready.span.sampleCount === sampleCount;
      setPage(isReady ? ready : await readPage(id, sampleRateHz, { startSample, sampleCount }));
      const step = startSample - state.lastStart;
      state.lastStart = startSample;
      if (!readsAhead) return;
      // The page is painted first.
      await new Promise((resolve) => setTimeout(resolve, AHEAD_AFTER_MS));
      if (!isWanted) return;
      const next = startSample + (step !== 0 && Math.abs(step) <= sampleCount ? step : sampleCount);
      state.ahead = await readPage(id, sampleRateHz, { startSample: Math.max(0, next), sampleCount });
      setAhead(state.ahead);
    };
    // One read at a time, and only the newest that waits, so that a held key or a drag builds no backlog.
    state.queue = state.queue.then(show).catch(notifyError);
    return () => {
      isWanted = false;
    };
  }, [id, sampleRateHz, startSample, sampleCount, readsAhead]);
  return { page, ahead };
}
