import { CircleCheck, CircleStop } from 'lucide-react';
import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { isExposure, situationsOf } from '../../../src-shared/study/protocol/protocol.ts';
import { RATING } from '../../../src-shared/study/questionnaires/built-in.ts';
import { hasRating } from '../../../src-shared/study/session/forms.ts';
import { answersTo } from '../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { useRecorder } from '../../state/recorder.ts';
import { go } from '../../state/route.ts';

function ratedCount({ state: { responses } }: VisitStatus): number {
  const rated = responses.filter(
    ({ form, trial, attempt: number }) =>
      form === RATING.form && Object.keys(answersTo(responses, form, trial, number)).length === 2,
  );
  return new Set(rated.map(({ trial }) => trial)).size;
}

/** It shows no score: the participant may still be looking at the screen. */
export function Finished({ visit }: { visit: VisitStatus }): ReactNode {
  const { participant, protocol, sampleCount, plan, state, dataKind, sessionId } = visit;
  const isSaved = useRecorder().fault === null;
  const isComplete = state.status === 'complete';
  const length = clockTime(sampleCount / plan.sampleRateHz);
  const sentences = [
    isSaved
      ? t('Saved for {participant}.', { participant })
      : t('Recorded for {participant}, but not saved yet.', { participant }),
    {
      measured: t('{length} of signal.', { length }),
      replayed: t('{length} of replayed signal.', { length }),
      simulated: t('{length} of simulated signal.', { length }),
    }[dataKind],
    hasRating(visit) &&
      t('{ratedCount} of {count, plural, one {# situation} other {# situations}} rated.', {
        ratedCount: ratedCount(visit),
        count: situationsOf(protocol).length,
      }),
  ];
  const dismiss = (): Promise<void> => call('recording.dismiss');
  return (
    <Empty
      isScreen
      icon={isComplete ? CircleCheck : CircleStop}
      title={isComplete ? t('Session complete') : t('Session stopped')}
      text={sentences.filter(Boolean).join(' ')}
    >
      <Button onClick={() => attempt(dismiss())}>{t('New visit')}</Button>
      {plan.steps.some(isExposure) && (
        <Button onClick={() => attempt(dismiss().then(() => go('participants', participant)))}>
          {t('Progress and handout')}
        </Button>
      )}
      <Button look="primary" onClick={() => attempt(dismiss().then(() => go('review', sessionId)))}>
        {t('Open in Review')}
      </Button>
    </Empty>
  );
}
