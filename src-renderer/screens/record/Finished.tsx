import { CircleCheck, CircleStop } from 'lucide-react';
import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { answersTo } from '../../../src-shared/study/session.ts';
import { clockTime, countOf } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/Button.tsx';
import { Empty } from '../../components/Empty.tsx';
import { attempt } from '../../state/notices.ts';
import { useRecorder } from '../../state/recorder.ts';
import { go } from '../../state/route.ts';

function ratedCount({ state: { responses } }: VisitStatus): number {
  const rated = responses.filter(
    ({ form, trial, attempt: number }) =>
      form === 'sam' && Object.keys(answersTo(responses, form, trial, number)).length === 2,
  );
  return new Set(rated.map(({ trial }) => trial)).size;
}

/** It shows no score: the participant may still be looking at the screen. */
export function Finished({ visit }: { visit: VisitStatus }): ReactNode {
  const { participant, protocol, sampleCount, plan, state, dataKind, sessionId } = visit;
  const isSaved = useRecorder().fault === null;
  const isComplete = state.status === 'complete';
  const signal = `${clockTime(sampleCount / plan.sampleRateHz)} of ${dataKind === 'measured' ? '' : `${dataKind} `}signal`;
  const ratings =
    protocol.situations.length > 0
      ? `, with ${ratedCount(visit)} of ${countOf(protocol.situations.length, 'situation')} rated`
      : '';
  const dismiss = (): Promise<void> => call('recording.dismiss');
  return (
    <Empty
      icon={isComplete ? CircleCheck : CircleStop}
      title={isComplete ? 'Session complete' : 'Session stopped'}
      text={`${isSaved ? 'Saved' : 'Recorded'} for ${participant}: ${signal}${ratings}.`}
    >
      <Button onClick={() => attempt(dismiss())}>New visit</Button>
      <Button look="primary" onClick={() => attempt(dismiss().then(() => go('review', sessionId)))}>
        Open in Review
      </Button>
    </Empty>
  );
}
