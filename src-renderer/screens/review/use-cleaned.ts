import { useEffect, useState } from 'react';
import type { CleanRequest, CleanView } from '../../../src-shared/analysis/extraction/clean-view.ts';
import { cleaningStepSchema, type CleaningStep } from '../../../src-shared/cleaning/registry.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import type { Span } from '../../../src-shared/signal/signal.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { badSpansOf, hasEeg, type Session } from '../../../src-shared/study/session/session.ts';
import { createStore, useStore } from '../../store.ts';
import { JobRunner } from '../../workers/job-runner.ts';

export const cleaner = new JobRunner();

export const overlay = createStore<{ isOn: boolean; steps: CleaningStep[] }>({
  isOn: false,
  steps: [{ id: 'band-pass', lowHz: 1 }, { id: 'eyes' }, { id: 'muscle' }, { id: 'quality' }].map((step) =>
    cleaningStepSchema.parse(step),
  ),
});

/** A long recording is cleaned this much at a time, with room after it for a page. */
const STRETCH_SEC = 600;
const OVERLAP_SEC = 120;

/** The cleaned signal around a page, or why there is none; null while it is off or being computed. */
export function useCleaned(session: Session, page: Span): CleanView | Words | null {
  const { isOn, steps } = useStore(overlay);
  const stretch = Math.round(STRETCH_SEC * session.sampleRateHz);
  const startSample = stretch * Math.floor(page.startSample / stretch);
  const sampleCount = Math.min(
    session.sampleCount - startSample,
    stretch + Math.max(page.sampleCount, Math.round(OVERLAP_SEC * session.sampleRateHz)),
  );
  const { id, channels, sampleRateHz, gaps, phases, preprocessed, review } = session;
  // Only what cleaning heeds, so that a change of the state or the note does not start it again.
  const marks = {
    annotations: badSpansOf(session),
    review: { ...UNREVIEWED, badChannels: review.badChannels },
  };
  // As text, because each refresh of the workspace brings equal objects.
  const request = JSON.stringify({
    source: {
      id,
      channels,
      sampleRateHz,
      gaps,
      phases,
      preprocessed,
      sampleCount: session.sampleCount,
      ...marks,
    },
    span: { startSample, sampleCount },
    cleaning: steps,
    epochSec: 1,
  });
  const [done, setDone] = useState<{ request: string; outcome: CleanView | Words } | null>(null);
  const isWanted = isOn && hasEeg(session) && sampleCount > 0 && done?.request !== request;
  useEffect(() => {
    if (!isWanted) return undefined;
    cleaner.run({ kind: 'clean', request: JSON.parse(request) as CleanRequest }).then(
      (outcome) => outcome && setDone({ request, outcome }),
      (error: unknown) => setDone({ request, outcome: messageOf(error) }),
    );
    return () => cleaner.running.get()?.cancel();
  }, [isWanted, request]);
  return isOn && done?.request === request ? done.outcome : null;
}
