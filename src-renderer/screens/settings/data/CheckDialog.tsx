import { useState, type ReactNode } from 'react';
import { DAMAGE_REMEDY, type SampleCheck } from '../../../../src-shared/api/safety.ts';
import { call } from '../../../api/client.ts';
import { TaskDialog } from '../../../components/dialogs/TaskDialog.tsx';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { t } from '../../../i18n.ts';

export function CheckDialog({ onClose }: { onClose(): void }): ReactNode {
  const [found, setFound] = useState<SampleCheck | null>(null);
  const action = {
    title: t('Check'),
    run: () => call('safety.checkSamples').then(setFound),
    cancel: () => call('safety.cancel'),
  };
  return (
    <TaskDialog title={t('Check the stored signal')} onClose={onClose} action={found ? undefined : action}>
      {!found ? (
        <p>
          {t(
            'Every sample is read and compared with the checksum that was stored with it. Each backup does this too.',
          )}
        </p>
      ) : found.damage.length > 0 ? (
        <>
          <Warnings warnings={found.damage} />
          <p>{t(DAMAGE_REMEDY)}</p>
        </>
      ) : (
        <Callout tone="good">
          <span role="status">
            {t('The signal of {count, plural, one {# session} other {# sessions}} is as it was stored.', {
              count: found.sessionCount,
            })}
          </span>
        </Callout>
      )}
      {found && <Warnings warnings={found.mediaDamage} />}
    </TaskDialog>
  );
}
