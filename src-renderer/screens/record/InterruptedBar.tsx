import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { disclosureOf } from '../../../src-shared/study/run/arithmetic/performance.ts';
import { durationSecOf } from '../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { Button } from '../../components/controls/Button.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { dateTime } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { go } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';

/** Offers the newest interrupted session until it is resumed or closed. */
export function InterruptedBar(): ReactNode {
  const session = useWorkspace().sessions.findLast(({ status }) => status === 'interrupted');

  if (!session) return null;
  const { id } = session;
  return (
    <section className="row notice-bar caution" aria-label={t('Interrupted session')}>
      <History />
      <p className="grow">
        <strong>
          {t('The session of {participant} was interrupted.', { participant: session.participant })}
        </strong>{' '}
        {t('It began on {startedAt}. Its answers and {length} of signal are kept.', {
          startedAt: dateTime(session.startedAt),
          length: clockTime(durationSecOf(session)),
        })}
        {disclosureOf(session) === 'owed' && (
          <strong> {t('They have not been told that the comparison was fictitious.')}</strong>
        )}
      </p>
      <DataKindBadge kind={session.dataKind} />
      <Confirm
        title={t('Close this session?')}
        action={t('Close the session')}
        onConfirm={() => attempt(call('recording.closeInterrupted', { id }))}
        text={t('Everything in it is kept, and it is marked as stopped. It cannot be resumed afterwards.')}
      >
        {(ask) => <Button onClick={ask}>{t('Close it')}</Button>}
      </Confirm>
      <Button
        look="primary"
        onClick={() => attempt(call('recording.resume', { id }).then(() => go('record')))}
      >
        {t('Resume it')}
      </Button>
    </section>
  );
}
