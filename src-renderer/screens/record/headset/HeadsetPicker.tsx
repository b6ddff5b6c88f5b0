import { Check, FolderOpen, Plug, RefreshCw, Search } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { NO_DEVICE, type DeviceListing } from '../../../../src-shared/api/types.ts';
import type { DataKind } from '../../../../src-shared/study/session/session.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Select } from '../../../components/controls/fields.tsx';
import { Callout } from '../../../components/layout/Callout.tsx';
import { t } from '../../../i18n.ts';
import { chooseFile } from '../../../state/choose-file.ts';
import { attempt } from '../../../state/notices.ts';
import { useRecorder } from '../../../state/recorder.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { ScanDialog } from './ScanDialog.tsx';
import { useConnect } from './use-connect.ts';

const SPEEDS = [1, 2, 5, 10, 25];

interface Props {
  /** A running session can go on only with its own. */
  dataKind?: DataKind;
  /** For a source beside the headset. */
  asSensor?: boolean;
}

export function HeadsetPicker({ dataKind, asSensor = false }: Props): ReactNode {
  const lastHeadset = useWorkspace().settings[asSensor ? 'lastSensor' : 'lastHeadset'];
  const { headset } = useRecorder();
  const lastDriverId = lastHeadset?.id.split(':')[0];
  const [all, setAll] = useState<DeviceListing[]>([]);
  const [chosenId, setChosenId] = useState(lastDriverId);
  const [speed, setSpeed] = useState(asSensor ? (headset?.speed ?? 1) : 1);
  const [isScanning, setScanning] = useState(false);
  const { isConnecting, fault, connect, cancel } = useConnect(
    asSensor ? 'recording.addSensor' : 'recording.connect',
  );
  useEffect(() => attempt(call('devices.list').then(setAll)), []);
  const drivers = all
    .filter(
      (one) =>
        (!dataKind || one.dataKind === dataKind) && (asSensor ? one.asSensor : one.asSensor !== 'only'),
    )
    // A running session that has lost its headset needs that one back.
    .filter(({ id }) => !dataKind || id !== NO_DEVICE)
    .sort((a, b) => Number(b.asSensor === 'only') - Number(a.asSensor === 'only'));
  const driver = drivers.find(({ id }) => id === chosenId) ?? drivers.at(0);
  if (!driver) return null;

  const isReal = driver.dataKind === 'measured';
  const replay = async (): Promise<void> => {
    const path = await chooseFile('replay');
    if (path !== null) connect(`replay:${path}`, speed);
  };
  return (
    <>
      <div className="row">
        <div className="grow">
          <Select
            label={t('Source')}
            disabled={isConnecting}
            value={driver.id}
            options={drivers.map(({ id, name }) => [id, t(name)])}
            onChange={setChosenId}
          />
        </div>
        {!isReal && !asSensor && (
          <Select
            label={t('Speed')}
            value={speed}
            options={SPEEDS.map((one) => [one, one === 1 ? t('Real time') : `${one}×`])}
            onChange={setSpeed}
          />
        )}
      </div>
      {fault?.driverId === driver.id ? (
        <Callout tone="error">{t(fault.text)}</Callout>
      ) : (
        <p className="muted small">{t(driver.description)}</p>
      )}
      <div className="row last">
        {isConnecting ? (
          <>
            <span className="row muted grow">
              <RefreshCw className="turning" /> {t('Connecting…')}
            </span>
            <Button onClick={cancel}>{t('Cancel')}</Button>
          </>
        ) : driver.id === NO_DEVICE ? (
          <Button icon={Check} onClick={() => connect(driver.id)}>
            {t('Go on without a headset')}
          </Button>
        ) : isReal ? (
          <>
            {lastHeadset && driver.id === lastDriverId && (
              <Button icon={Plug} className="shrinks" onClick={() => connect(lastHeadset.id)}>
                <span className="clip">{t('Connect {name}', { name: lastHeadset.name })}</span>
              </Button>
            )}
            <Button icon={Search} onClick={() => setScanning(true)}>
              {t('Scan')}
            </Button>
          </>
        ) : driver.id === 'replay' ? (
          <Button icon={FolderOpen} onClick={() => attempt(replay())}>
            {t('Choose a file')}
          </Button>
        ) : (
          <Button icon={Plug} onClick={() => connect(driver.id, speed)}>
            {t('Connect')}
          </Button>
        )}
      </div>
      {isScanning && (
        <ScanDialog
          driver={driver}
          asSensor={asSensor}
          onClose={() => setScanning(false)}
          onChoose={(id) => {
            setScanning(false);
            connect(id);
          }}
        />
      )}
    </>
  );
}
