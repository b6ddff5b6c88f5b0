import { Unplug } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Outage, VisitStatus } from '../../../../src-shared/api/types.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Dialog } from '../../../components/dialogs/Dialog.tsx';
import { t } from '../../../i18n.ts';
import { useHelpPage } from '../../../state/help.ts';
import { onRouteChange } from '../../../state/route.ts';
import { HeadsetPicker } from './HeadsetPicker.tsx';

export function OutageBar({ outage, visit }: { outage: Outage; visit: VisitStatus | null }): ReactNode {
  useHelpPage('reference/faults.md');
  const [isChoosing, setChoosing] = useState(false);
  // The bar outlasts the screen, and its dialog would cover the headset settings that a failed scan leads to.
  useEffect(() => onRouteChange(() => setChoosing(false)), []);
  return (
    <div className="row notice-bar error">
      <Unplug />
      <p className="grow" role="alert">
        <strong>
          {t('No signal.')}
          {visit?.isBroken && ` ${t('The protocol is paused.')}`}
          {!outage.isFinal && ` ${t('Reconnecting…')}`}
        </strong>{' '}
        {t(outage.cause)}
      </p>
      {visit && <Button onClick={() => setChoosing(true)}>{t('Choose the headset')}</Button>}
      {isChoosing && (
        <Dialog title={t('Choose the headset')} onClose={() => setChoosing(false)}>
          <p className="muted">
            {t('For when it has a new port, or you have a spare with the same electrodes.')}
          </p>
          <HeadsetPicker dataKind={visit?.dataKind} />
          <footer>
            <Button onClick={() => setChoosing(false)}>{t('Close')}</Button>
          </footer>
        </Dialog>
      )}
    </div>
  );
}
