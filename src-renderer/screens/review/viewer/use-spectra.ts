import { useEffect, useState } from 'react';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import {
  stretchSpectra,
  windowingFor,
  type StretchSpectra,
} from '../../../../src-shared/signal/stretch-spectra.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { call } from '../../../api/client.ts';
import { attempt } from '../../../state/notices.ts';

/** Paging comes first: the measures wait until the stretch has held still this long. */
const SETTLE_MS = 300;

export interface Measured {
  span: Span;
  names: string[];
  spectra: StretchSpectra | null;
}

/** The last result stays, marked as stale, until the next has come. */
export function useSpectra(
  { id, channels, gaps, sampleRateHz }: Session,
  span: Span,
  names: string[],
): { measured: Measured | null; isStale: boolean } {
  // As text, because each change to the session brings equal objects.
  const request = JSON.stringify([span, names, names.map((name) => channels.indexOf(name)), gaps]);
  const [done, setDone] = useState<{ request: string; measured: Measured } | null>(null);
  useEffect(() => {
    let isWanted = true;
    const measure = async (): Promise<void> => {
      const [stretch, chosen, indices, breaks] = JSON.parse(request) as [Span, string[], number[], Span[]];
      const stored = await call('sessions.samples', { id, ...stretch });
      if (!isWanted) return;
      const block = indices.map((index) => stored[index]);
      const windowing = windowingFor(stretch, breaks, sampleRateHz);
      const spectra =
        block.length > 0 ? stretchSpectra(block, stretch.startSample, breaks, sampleRateHz, windowing) : null;
      setDone({ request, measured: { span: stretch, names: chosen, spectra } });
    };
    const timer = setTimeout(() => attempt(measure()), SETTLE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [id, sampleRateHz, request]);
  return { measured: done?.measured ?? null, isStale: done?.request !== request };
}
