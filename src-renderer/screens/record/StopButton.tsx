import { Square } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { windDownTarget } from '../../../src-shared/study/run-state.ts';
import { Button } from '../../components/Button.tsx';
import { Dialog } from '../../components/Dialog.tsx';
import { useKeys } from '../../components/use-keys.ts';
import { send } from '../../state/recorder.ts';
import { go } from '../../state/route.ts';

/** Halts the exposure at once, and only then asks, because a stopped session cannot go on. */
export function StopButton({ visit, hasKey }: { visit: VisitStatus; hasKey: boolean }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const { plan, state } = visit;
  const { kind } = plan.steps[state.stepIndex];
  const ask = (): void => {
    if (kind === 'timed') void send({ type: 'pause' });
    setAsking(true);
  };
  const choose = (type: 'stop' | 'wind-down'): void => {
    setAsking(false);
    go('record');
    void send({ type });
  };
  useKeys({ Escape: hasKey && ask });
  return (
    <>
      <Button look="danger" icon={Square} shortcut={hasKey ? 'Escape' : undefined} onClick={ask}>
        Stop
      </Button>
      {isAsking && (
        <Dialog title="Stop this session?" onClose={() => setAsking(false)}>
          <p>
            {state.status === 'paused' && 'The protocol is paused. '}
            Everything recorded so far is kept.
            {windDownTarget(plan, state) !== null &&
              ' You can also leave out the remaining situations, and still close the visit with HAM-A and the debriefing.'}
          </p>
          <footer>
            <Button onClick={() => setAsking(false)}>Go back</Button>
            {windDownTarget(plan, state) !== null && (
              <Button onClick={() => choose('wind-down')}>End the situations</Button>
            )}
            <Button look="danger" onClick={() => choose('stop')}>
              Stop the session
            </Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
