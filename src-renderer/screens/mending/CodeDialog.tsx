import { type ReactNode, useState } from 'react';
import { Tabs } from '../../components/controls/Tabs.tsx';
import { t } from '../../i18n.ts';
import { go } from '../../state/route.ts';
import { CodeField } from './CodeField.tsx';
import { type Wanted, MendDialog } from './MendDialog.tsx';

const WAYS = { rename: t('Rename'), join: t('Join with another code') };

export function CodeDialog({ code, onClose }: { code: string; onClose(): void }): ReactNode {
  const [way, setWay] = useState<keyof typeof WAYS>('rename');
  const [typed, setTyped] = useState('');
  const other = typed.trim().normalize('NFC');
  const isJoining = way === 'join';
  const wanted: Wanted = isJoining
    ? ['mend.join', { code, into: other }]
    : ['mend.rename', { code, newCode: other }];
  return (
    <MendDialog
      title={t('Change the code {code}', { code })}
      action={isJoining ? t('Join') : t('Rename')}
      wanted={other === '' ? null : wanted}
      onDone={() => go('participants', other)}
      onClose={onClose}
    >
      <Tabs label={t('What is wrong')} titles={WAYS} value={way} onChange={setWay} />
      <CodeField
        label={isJoining ? t('Their other code, which stays') : t('New code')}
        offersKnown={isJoining}
        value={typed}
        onChange={setTyped}
      />
    </MendDialog>
  );
}
