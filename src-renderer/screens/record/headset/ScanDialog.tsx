import { Plug, RefreshCw } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { DeviceListing, FoundDevice } from '../../../../src-shared/api/types.ts';
import { messageOf } from '../../../../src-shared/errors.ts';
import type { Words } from '../../../../src-shared/messages/message.ts';
import { STREAM_KINDS, STREAM_TITLES, type StreamKind } from '../../../../src-shared/signal/stream.ts';
import { call, onEvent } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Select } from '../../../components/controls/fields.tsx';
import { Dialog } from '../../../components/dialogs/Dialog.tsx';
import { Callout } from '../../../components/layout/Callout.tsx';
import { DataKindBadge } from '../../../components/study/badges.tsx';
import { t } from '../../../i18n.ts';
import { useHelpPage } from '../../../state/help.ts';
import { attempt } from '../../../state/notices.ts';
import { go } from '../../../state/route.ts';

interface Props {
  driver: DeviceListing;
  asSensor?: boolean;
  onChoose(deviceId: string): void;
  onClose(): void;
}

export function ScanDialog({ driver, asSensor, onChoose, onClose }: Props): ReactNode {
  useHelpPage('reference/headsets.md');
  const [found, setFound] = useState<FoundDevice[]>([]);
  const [fault, setFault] = useState<Words | null>(null);
  const [isScanning, setScanning] = useState(true);
  const [kind, setKind] = useState<StreamKind>('ecg');
  const [address, setAddress] = useState('');
  useEffect(() => {
    if (!isScanning) return undefined;
    let isWanted = true;
    const unsubscribe = onEvent(
      'devices.found',
      (news) => news.driver === driver.id && setFound(news.devices),
    );
    const end = (devices: FoundDevice[], cause: Words | null): void => {
      if (!isWanted) return;
      isWanted = false;
      setFound(devices);
      setFault(cause);
      setScanning(false);
    };
    call('devices.scan', { driver: driver.id, asSensor }).then(
      (devices) => end(devices, null),
      (error: unknown) => end([], messageOf(error)),
    );
    return () => {
      unsubscribe();
      if (isWanted) attempt(call('devices.cancel'));
      isWanted = false;
    };
  }, [driver, asSensor, isScanning]);
  const scanAgain = (): void => {
    setFound([]);
    setFault(null);
    setScanning(true);
  };
  return (
    <Dialog title={t(driver.name)} onClose={onClose}>
      <p className="muted">{t(driver.description)}</p>
      <div className="stack tight scroll found" aria-live="polite">
        {found.map(({ id, name, detail, dataKind, needsKind }, index) => (
          <button
            key={id}
            type="button"
            className="choice"
            autoFocus={index === 0 && address === ''}
            onClick={() => onChoose(needsKind ? `${id}=${kind}` : id)}
          >
            <span className="grow">
              <strong>{name}</strong>
              <span className="muted small">{t(detail)}</span>
            </span>
            {dataKind && <DataKindBadge kind={dataKind} />}
            <Plug />
          </button>
        ))}
        {isScanning && (
          <p className="row muted">
            <RefreshCw className="turning" /> {t('Looking…')}
          </p>
        )}
        {fault !== null && <Callout tone="error">{t(fault)}</Callout>}
        {!isScanning && fault === null && found.length === 0 && (
          <Callout>
            {t(
              'Nothing was found. Check that it is switched on, in reach, and not in use by another program.',
            )}
          </Callout>
        )}
      </div>
      {found.some(({ needsKind }) => needsKind) && (
        <Select
          label={t('A stream that does not say what it holds is')}
          value={kind}
          options={STREAM_KINDS.map((one) => [one, t(STREAM_TITLES[one])])}
          onChange={setKind}
        />
      )}
      {driver.addressHint && (
        <form
          className="row"
          onSubmit={(event) => {
            event.preventDefault();
            onChoose(`${driver.id}:${address.trim()}`);
          }}
        >
          <input
            className="grow"
            aria-label={t('Port')}
            placeholder={t(driver.addressHint)}
            spellCheck={false}
            value={address}
            onChange={({ target }) => setAddress(target.value)}
          />
          <Button type="submit" disabled={address.trim() === ''}>
            {t('Connect')}
          </Button>
        </form>
      )}
      <footer>
        {fault !== null && (
          <Button onClick={() => go('settings', 'headsets')}>{t('Headset settings')}</Button>
        )}
        <Button onClick={onClose}>{t('Cancel')}</Button>
        <Button icon={RefreshCw} disabled={isScanning} onClick={scanAgain}>
          {t('Scan again')}
        </Button>
      </footer>
    </Dialog>
  );
}
