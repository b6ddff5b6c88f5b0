import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../../../src-shared/errors.ts';
import type { Words } from '../../../../src-shared/messages/message.ts';
import type { Summary } from '../../../../src-shared/reports/sections.ts';
import { summaryOf } from '../../../../src-shared/reports/summary.ts';
import { partsOf } from '../../../../src-shared/study/session/parts.ts';
import { badSpansOf, companionsOf, type Session } from '../../../../src-shared/study/session/session.ts';
import { call } from '../../../api/client.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { JobRunner } from '../../../workers/job-runner.ts';

export const measurer = new JobRunner();
export const estimator = new JobRunner();

interface Outcome<T> {
  /** The last one that arrived, which belongs to an earlier key while `isPending`. */
  value: T | null;
  fault: Words | null;
  isPending: boolean;
}

/** Runs `work` whenever `key` changes. It resolves to null if there is nothing to do or it was cancelled. */
function useOutcome<T>(
  key: string,
  work: (signal: AbortSignal) => Promise<T | null>,
  runner?: JobRunner,
): Outcome<T> {
  const [done, setDone] = useState<{ key: string; value: T | null; fault: Words | null } | null>(null);
  const start = useEffectEvent(work);
  useEffect(() => {
    const left = new AbortController();
    start(left.signal).then(
      (value) => left.signal.aborted || setDone({ key, value, fault: null }),
      (error: unknown) => left.signal.aborted || setDone({ key, value: null, fault: messageOf(error) }),
    );
    return () => {
      left.abort();
      runner?.running.get()?.cancel();
    };
  }, [key, runner]);
  const isPending = done?.key !== key;
  return { value: done?.value ?? null, fault: isPending ? null : done.fault, isPending };
}

/** All that figures depend on, so that a note or a rating does not start the reading again. */
function signalKey(session: Session): unknown {
  return [
    session.id,
    session.sampleCount,
    partsOf(session).map(({ spans }) => spans),
    badSpansOf(session),
    session.review.badChannels,
  ];
}

/** `tries` rises to start again after a failure or a cancellation. */
export function useSummary(session: Session, modelId: number | null, tries: number): Outcome<Summary> {
  const { sessions, models, study } = useWorkspace();
  const companions = companionsOf(session, sessions);
  const chosen = models.find(({ id }) => id === modelId);
  const key = JSON.stringify([signalKey(session), tries]);
  const measures = useOutcome(key, () => measurer.run({ kind: 'measures', session }), measurer);
  const estimates = useOutcome(
    JSON.stringify([key, chosen?.id, companions.map((one) => [signalKey(one), one.review.state])]),
    async (signal) => {
      if (!chosen) return null;
      const model = await call('models.get', { id: chosen.id });
      if (signal.aborted) return null;
      return estimator.run({ kind: 'estimates', name: chosen.name, model, session, companions });
    },
    estimator,
  );
  const history = useOutcome(JSON.stringify([key, session.review, session.responses]), () =>
    call('review.history', { id: session.id }),
  );
  return {
    value:
      measures.value && !measures.isPending && history.value
        ? summaryOf({
            session,
            sessions,
            history: history.value,
            bands: study.bands,
            measures: measures.value,
            estimates: estimates.isPending ? null : estimates.value,
          })
        : null,
    fault: measures.fault ?? estimates.fault ?? history.fault,
    isPending: measures.isPending || estimates.isPending || history.isPending,
  };
}
