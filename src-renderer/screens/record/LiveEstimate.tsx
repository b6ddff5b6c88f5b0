import { useEffect, useState, type ReactNode } from 'react';
import type { LiveEstimate as Estimate, LiveWindow } from '../../../src-shared/analysis/context.ts';
import type { Evaluation } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { conditionIn } from '../../../src-shared/analysis/extraction/reference.ts';
import { liveWindowSamples } from '../../../src-shared/analysis/models/live-estimate.ts';
import { estimateLabel, scoreShare } from '../../../src-shared/analysis/models/model-use.ts';
import type { Model } from '../../../src-shared/analysis/models/model.ts';
import { isPreview } from '../../../src-shared/api/preview.ts';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import { BASELINE_PHASE } from '../../../src-shared/study/editing/keys.ts';
import { needsSignal } from '../../../src-shared/study/run/run-state.ts';
import { sameCondition } from '../../../src-shared/study/variables/labels.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { Select } from '../../components/controls/fields.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { classText } from '../../components/study/format.ts';
import { ValidationBadge } from '../../components/study/ValidationBadge.tsx';
import { t } from '../../i18n.ts';
import { screenIsOpen } from '../../state/participant-screen.ts';
import { live, LIVE_BUFFER_SEC, recorder, useRecorder } from '../../state/recorder.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { createStore, useStore } from '../../store.ts';
import { JobRunner } from '../../workers/job-runner.ts';
import { EstimateTrend, TREND_COUNT } from './EstimateTrend.tsx';

const runner = new JobRunner();
const chosenId = createStore<number | null>(null);

const WAITING = {
  'bad-signal': t('No estimate: the signal is bad'),
  'no-baseline': t('Waiting for the baseline'),
};

/** Resolves with the newest signal once a second more of it has come than at `afterSample`. */
function nextWindow(
  model: Model,
  afterSample: number,
  signal: AbortSignal,
): Promise<LiveWindow & { endSample: number }> {
  return new Promise((resolve) => {
    const unsubscribe = live.subscribe(() => {
      const { buffer, endSample } = live.get();
      const { headset, visit } = recorder.get()!;
      if (signal.aborted) return unsubscribe();
      if (!headset || Math.abs(endSample - afterSample) < headset.sampleRateHz) return;
      unsubscribe();
      const { channels, sampleRateHz } = headset;
      const sampleCount = liveWindowSamples(model, sampleRateHz);
      const stored = {
        ...(visit && { protocol: visit.protocol, responses: [] }),
        // Streams are read from the store, which has them within half a second.
        ...(visit?.state.signalStarted && !isPreview(visit) && { streams: [] }),
        id: visit?.sessionId ?? 0,
        sampleCount: visit?.sampleCount ?? 0,
        phases: visit?.phases ?? [],
        gaps: visit?.gaps ?? [],
      };
      resolve({
        endSample,
        block: buffer.read({ startSample: endSample - sampleCount, sampleCount }),
        session: { ...stored, channels, sampleRateHz, preprocessed: false },
      });
    });
  });
}

/** `trend` has the last minute's scores, with null where there were none. */
function useEstimate(id: number | undefined): {
  estimate: Estimate | { fault: Words } | null;
  trend: (number[] | null)[];
} {
  const [trend, setTrend] = useState<(number[] | null)[]>([]);
  const [last, setLast] = useState<{ id: number; estimate: Estimate | { fault: Words } | null } | null>(null);
  useEffect(() => {
    if (id === undefined) return undefined;
    const ended = new AbortController();
    const follow = async (): Promise<void> => {
      const model = await call('models.get', { id });
      if (liveWindowSamples(model) > LIVE_BUFFER_SEC * model.sampleRateHz)
        throw new Error(t('This model’s epochs are too long to run live.'));
      let endSample = -Infinity;
      if (ended.signal.aborted) return;
      await runner.run({ kind: 'live', model }, async (estimate) => {
        setLast({ id, estimate });
        setTrend((earlier) =>
          estimate === null
            ? []
            : [...earlier.slice(1 - TREND_COUNT), typeof estimate === 'string' ? null : estimate],
        );
        const window = await nextWindow(model, endSample, ended.signal);
        endSample = window.endSample;
        return window;
      });
    };
    follow().catch((error: unknown) => setLast({ id, estimate: { fault: messageOf(error) } }));
    return () => {
      ended.abort();
      runner.running.get()?.cancel();
    };
  }, [id]);
  return last && last.id === id ? { estimate: last.estimate, trend } : { estimate: null, trend: [] };
}

/** The participant must never see an estimate. Only the situations and the baseline are done with closed eyes. */
function mayBeSeen({ plan, state }: VisitStatus, hasOwnScreen: boolean): boolean {
  const step = plan.steps[state.stepIndex];
  if (state.status !== 'active' || !needsSignal(step)) return true;
  return step.kind === 'timed' && step.trial === null && step.name !== BASELINE_PHASE && !hasOwnScreen;
}

function lacksRest({ relativeTo, calibration, recipe }: Evaluation, { plan }: VisitStatus): boolean {
  if (relativeTo !== 'baseline' && !calibration) return false;
  return !plan.steps.some(
    (step) =>
      step.kind === 'timed' &&
      step.durationSec >= (calibration?.seconds ?? recipe.epochSec) &&
      ((step.name === BASELINE_PHASE && !calibration?.condition) ||
        (calibration && sameCondition(step.condition ?? '', conditionIn(calibration)))),
  );
}

export function LiveEstimate({ visit }: { visit: VisitStatus | null }): ReactNode {
  const { models } = useWorkspace();
  const { outage } = useRecorder();
  const hasOwnScreen = useStore(screenIsOpen);
  const wantedId = useStore(chosenId);
  const model = models.find(({ id }) => id === wantedId);
  const { estimate, trend } = useEstimate(model?.id);
  const isHidden = visit !== null && mayBeSeen(visit, hasOwnScreen);
  const textOf = (evaluation: Evaluation): string => {
    const { classes, selection } = evaluation;
    if (visit && lacksRest(evaluation, visit))
      return t('No estimate: this model needs a baseline, and this protocol has none that is long enough');
    if (estimate && typeof estimate === 'object' && 'fault' in estimate) return t(estimate.fault);
    if (isHidden) return t('Hidden while their eyes are open');
    if (estimate === null || outage) return t('Waiting for signal');
    return typeof estimate === 'string'
      ? WAITING[estimate]
      : capitalised(classText(estimateLabel(classes, estimate), selection)) +
          (classes.length > 0 ? ` (${scoreShare(classes, estimate)})` : '');
  };
  return (
    <div className="row wrap small live-estimate">
      <Select
        inline
        label={t('Model')}
        value={model?.id ?? null}
        options={[[null, t('None')], ...models.map(({ id, name }) => [id, name] as const)]}
        onChange={(id) => chosenId.set(id)}
      />
      {model && (
        <>
          <ValidationBadge evaluation={model.evaluation} />
          <DataKindBadge kind={model.evaluation.selection.dataKind} />
          <output aria-label={t('Live estimate')} aria-live="off">
            {textOf(model.evaluation)}
          </output>
          {!isHidden && <EstimateTrend trend={trend} evaluation={model.evaluation} />}
        </>
      )}
    </div>
  );
}
