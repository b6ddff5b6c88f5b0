import { Plug, RefreshCw } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { DeviceListing, FoundDevice } from '../../../../src-shared/api/types.ts';
import { messageOf } from '../../../../src-shared/errors.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/Button.tsx';
import { Callout } from '../../../components/Callout.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { t, told } from '../../../i18n.ts';
import { go } from '../../../state/route.ts';

interface Props {
  driver: DeviceListing;
  onChoose(deviceId: string): void;
  onClose(): void;
}

export function ScanDialog({ driver, onChoose, onClose }: Props): ReactNode {
  const [found, setFound] = useState<FoundDevice[] | string | null>(null);
  const [address, setAddress] = useState('');
  const isScanning = found === null;
  useEffect(() => {
    if (isScanning)
      call('devices.scan', { driver: driver.id }).then(setFound, (error: unknown) =>
        setFound(messageOf(error)),
      );
  }, [driver, isScanning]);
  return (
    <Dialog title={told(driver.name)} onClose={onClose}>
      <p className="muted">{told(driver.description)}</p>
      <div className="stack tight scroll found" aria-live="polite">
        {found === null ? (
          <p className="row muted">
            <RefreshCw className="turning" /> {t('Looking…')}
          </p>
        ) : typeof found === 'string' ? (
          <Callout tone="error">{told(found)}</Callout>
        ) : found.length === 0 ? (
          <Callout>
            {t(
              'Nothing was found. Check that it is switched on, in reach, and not in use by another program.',
            )}
          </Callout>
        ) : (
          found.map(({ id, name, detail }, index) => (
            <button
              key={id}
              type="button"
              className="choice"
              autoFocus={index === 0 && address === ''}
              onClick={() => onChoose(id)}
            >
              <span className="grow">
                <strong>{name}</strong>
                <span className="muted small">{told(detail)}</span>
              </span>
              <Plug />
            </button>
          ))
        )}
      </div>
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
            placeholder={told(driver.addressHint)}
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
        {typeof found === 'string' && (
          <Button onClick={() => go('settings', 'headsets')}>{t('Headset settings')}</Button>
        )}
        <Button onClick={onClose}>{t('Cancel')}</Button>
        <Button icon={RefreshCw} disabled={isScanning} onClick={() => setFound(null)}>
          {t('Scan again')}
        </Button>
      </footer>
    </Dialog>
  );
}
