import { useEffect, useMemo, useRef, useState } from 'react';
import { beatsOf, type Beats } from '../../../../src-shared/heart/beats.ts';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import { periodOf, type Period, type StreamSignal } from '../../../../src-shared/signal/stream.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { call } from '../../../api/client.ts';
import { notifyError } from '../../../state/notices.ts';

/** Beats are judged by their neighbours, so a page's are found with this much on each side. */
const MARGIN_SEC = 30;

export interface StreamPage {
  period: Period;
  signals: StreamSignal[];
  beats: Beats;
}

/** The last page stays until the next has come. */
export function useStreams(
  { id, sampleRateHz, review }: Session,
  { startSample, sampleCount }: Span,
): StreamPage | null {
  const [read, setRead] = useState<Omit<StreamPage, 'beats'> | null>(null);
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let isWanted = true;
    const period = periodOf({ startSample, sampleCount }, sampleRateHz);
    const show = async (): Promise<void> => {
      if (!isWanted) return;
      setRead({
        period,
        signals: await call('sessions.streams', {
          id,
          fromSec: period.fromSec - MARGIN_SEC,
          toSec: period.toSec + MARGIN_SEC,
        }),
      });
    };
    queue.current = queue.current.then(show).catch(notifyError);
    return () => {
      isWanted = false;
    };
  }, [id, sampleRateHz, startSample, sampleCount]);
  return useMemo(() => read && { ...read, beats: beatsOf(read.signals, review.beats) }, [read, review.beats]);
}
