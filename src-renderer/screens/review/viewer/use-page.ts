import { useEffect, useState } from 'react';
import { endOf, type SampleBlock, type Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session.ts';
import { call } from '../../../api/client.ts';
import { RUN_IN_SEC } from '../../../plots/display.ts';
import { attempt } from '../../../state/notices.ts';

export interface Page {
  span: Span;
  /** It begins before the page and ends after it, for the filters to settle in. */
  block: SampleBlock;
  blockStartSample: number;
}

/** Reads one page from the store. The last page stays until the next has come. */
export function usePage({ id, sampleRateHz }: Session, { startSample, sampleCount }: Span): Page | null {
  const [page, setPage] = useState<Page | null>(null);
  useEffect(() => {
    let isWanted = true;
    const span = { startSample, sampleCount };
    const margin = Math.round(RUN_IN_SEC * sampleRateHz);
    const from = Math.max(0, startSample - margin);
    attempt(
      call('sessions.samples', { id, startSample: from, sampleCount: endOf(span) + margin - from }).then(
        (block) => isWanted && setPage({ span, block, blockStartSample: from }),
      ),
    );
    return () => {
      isWanted = false;
    };
  }, [id, sampleRateHz, startSample, sampleCount]);
  return page;
}
