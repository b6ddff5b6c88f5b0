import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../src-shared/api/types.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { t } from '../../i18n.ts';
import { useSampleNow } from '../../state/recorder.ts';

export function RecordedTime({ visit }: { visit: VisitStatus }): ReactNode {
  const sample = useSampleNow(visit);
  if (!visit.state.signalStarted)
    return <span className="recorded-time muted">{t('Not recording yet')}</span>;
  return (
    <span className="recorded-time on">
      {t('Recording [status]')}{' '}
      <strong className="figures">{clockTime(sample / visit.plan.sampleRateHz)}</strong>
    </span>
  );
}
