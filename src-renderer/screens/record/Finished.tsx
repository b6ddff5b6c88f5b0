import { CircleCheck, CircleStop } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { situationsOf } from '../../../src-shared/study/protocol.ts';
import { owesDisclosure } from '../../../src-shared/study/run-state.ts';
import { answersTo } from '../../../src-shared/study/session.ts';
import { clockTime, countOf } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/Button.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { Empty } from '../../components/Empty.tsx';
import { attempt } from '../../state/notices.ts';
import { useRecorder } from '../../state/recorder.ts';
import { go } from '../../state/route.ts';
import { WhatToDisclose } from './steps/TickStep.tsx';

function ratedCount({ state: { responses } }: VisitStatus): number {
  const rated = responses.filter(
    ({ form, trial, attempt: number }) =>
      form === 'sam' && Object.keys(answersTo(responses, form, trial, number)).length === 2,
  );
  return new Set(rated.map(({ trial }) => trial)).size;
}

/** For a session that was stopped before its disclosure. */
function OwedDisclosure(): ReactNode {
  const [isOpen, setOpen] = useState(true);
  return (
    isOpen && (
      <Dialog title="Tell the participant before they leave" onClose={() => setOpen(false)}>
        <WhatToDisclose />
        <footer>
          <Button look="primary" onClick={() => setOpen(false)}>
            Close
          </Button>
        </footer>
      </Dialog>
    )
  );
}

/** It shows no score: the participant may still be looking at the screen. */
export function Finished({ visit }: { visit: VisitStatus }): ReactNode {
  const { participant, protocol, sampleCount, plan, state, dataKind, sessionId } = visit;
  const isSaved = useRecorder().fault === null;
  const isComplete = state.status === 'complete';
  const length = clockTime(sampleCount / plan.sampleRateHz);
  const sentences = [
    isSaved ? `Saved for ${participant}.` : `Recorded for ${participant}, but not saved yet.`,
    {
      measured: `${length} of signal.`,
      replayed: `${length} of replayed signal.`,
      simulated: `${length} of simulated signal.`,
    }[dataKind],
    plan.steps.some((step) => 'form' in step && step.form === 'sam' && step.trial !== null) &&
      `${ratedCount(visit)} of ${countOf(situationsOf(protocol).length, 'situation')} rated.`,
  ];
  const dismiss = (): Promise<void> => call('recording.dismiss');
  return (
    <Empty
      icon={isComplete ? CircleCheck : CircleStop}
      title={isComplete ? 'Session complete' : 'Session stopped'}
      text={sentences.filter(Boolean).join(' ')}
    >
      {owesDisclosure(plan, state) && <OwedDisclosure />}
      <Button onClick={() => attempt(dismiss())}>New visit</Button>
      <Button look="primary" onClick={() => attempt(dismiss().then(() => go('review', sessionId)))}>
        Open in Review
      </Button>
    </Empty>
  );
}
