import { useEffect, useRef, useState } from 'react';
import { MAX_SAMPLES_PER_READ } from '../../../../src-shared/api/contract.ts';
import { endOf, type SampleBlock, type Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session.ts';
import { call } from '../../../api/client.ts';
import { RUN_IN_SEC } from '../../../plots/display.ts';
import { notifyError } from '../../../state/notices.ts';

/** Over all channels: 48 MB. */
const MOST_VALUES = 12_000_000;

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

/** Reads one page from the store. The last page stays until the next has come. */
export function usePage(session: Session, { startSample, sampleCount }: Span): Page | null {
  const { id, sampleRateHz } = session;
  const [page, setPage] = useState<Page | null>(null);
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let isWanted = true;
    const span = { startSample, sampleCount };
    const margin = Math.round(RUN_IN_SEC * sampleRateHz);
    const from = Math.max(0, startSample - margin);
    // One read at a time, and only the newest that waits, so that a held key or a drag builds no backlog.
    queue.current = queue.current
      .then(async () => {
        if (!isWanted) return;
        const read = { id, startSample: from, sampleCount: endOf(span) + margin - from };
        setPage({ span, block: await call('sessions.samples', read), blockStartSample: from });
      })
      .catch(notifyError);
    return () => {
      isWanted = false;
    };
  }, [id, sampleRateHz, startSample, sampleCount]);
  return page;
}
