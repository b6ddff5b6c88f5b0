import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { Button } from '../../components/controls/Button.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { t } from '../../i18n.ts';
import { go } from '../../state/route.ts';
import { RecordedTime } from './RecordedTime.tsx';
import { stepTitle } from './steps/step-title.ts';
import { StopButton } from './StopButton.tsx';

/** Keeps a running session, and its Stop, in sight on the other screens. */
export function RunningBar({ visit, onLeave }: { visit: VisitStatus; onLeave?(): void }): ReactNode {
  const place = {
    participant: visit.participant,
    step: stepTitle(visit, visit.plan.steps[visit.state.stepIndex]),
  };
  return (
    <section className="row running-bar" aria-label={t('Running session')}>
      <RecordedTime visit={visit} />
      <span className="clip">
        {visit.state.status === 'paused'
          ? t('{participant}: {step}, paused', place)
          : t('{participant}: {step}', place)}
      </span>
      <DataKindBadge kind={visit.dataKind} />
      <Button
        className="push"
        look="primary"
        onClick={() => {
          onLeave?.();
          go('record');
        }}
      >
        {t('Back to the session')}
      </Button>
      <StopButton visit={visit} hasKey={false} onChosen={onLeave} />
    </section>
  );
}
