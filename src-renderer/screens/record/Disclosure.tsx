// For a session that ended after a stress block and before its disclosure.
import { TriangleAlert } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { disclosureOf } from '../../../src-shared/study/run/arithmetic/performance.ts';
import { canEdit } from '../../../src-shared/study/review/review.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { call } from '../../api/client.ts';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { Button } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { useRecorder } from '../../state/recorder.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { WhatToDisclose } from './steps/TickStep.tsx';

function DisclosureDialog({ session, onClose }: { session: Session; onClose(): void }): ReactNode {
  const record = async (): Promise<void> => {
    await call('mend.amend', { id: session.id, isDisclosed: true });
    onClose();
  };
  return (
    <Dialog title={t('Tell the participant before they leave')} onClose={onClose}>
      <WhatToDisclose />
      <footer>
        <Button onClick={onClose}>{t('Not yet')}</Button>
        <Button look="primary" onClick={() => attempt(record())}>
          {t('I have told them')}
        </Button>
      </footer>
    </Dialog>
  );
}

/** Stays on every screen until it is recorded. It opens by itself for the visit that has just ended. */
export function DisclosureBar(): ReactNode {
  const { sessions } = useWorkspace();
  const { visit } = useRecorder();
  const [toggled, setToggled] = useState<{ id: number; isOpen: boolean }>();
  const session = useMemo(
    () => sessions.findLast((one) => canEdit(one) && !one.isImported && disclosureOf(one) === 'owed'),
    [sessions],
  );
  if (!session) return null;
  const { id, participant } = session;
  const isOpen = toggled?.id === id ? toggled.isOpen : visit?.sessionId === id;
  return (
    <section className="row notice-bar caution" aria-label={t('Disclosure owed')}>
      <TriangleAlert />
      <p className="grow">
        {t('{participant} has not been told that the comparison was fictitious.', { participant })}
      </p>
      <DataKindBadge kind={session.dataKind} />
      <Button onClick={() => setToggled({ id, isOpen: true })}>{t('Tell them')}</Button>
      {isOpen && <DisclosureDialog session={session} onClose={() => setToggled({ id, isOpen: false })} />}
    </section>
  );
}
