import { HeartPulse, Unplug } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { SensorStatus } from '../../../../src-shared/api/types.ts';
import { STREAM_TITLES } from '../../../../src-shared/signal/stream.ts';
import { call } from '../../../api/client.ts';
import { Button, IconButton } from '../../../components/controls/Button.tsx';
import { CloseFooter, Dialog } from '../../../components/dialogs/Dialog.tsx';
import { Warnings } from '../../../components/layout/Callout.tsx';
import { DataKindBadge } from '../../../components/study/badges.tsx';
import { t } from '../../../i18n.ts';
import { attempt } from '../../../state/notices.ts';
import { runningVisit, useRecorder } from '../../../state/recorder.ts';
import { HeadsetPicker } from './HeadsetPicker.tsx';
function SensorRow({ sensor }: { sensor: SensorStatus }): ReactNode {
  const { device, name, dataKind, kinds, batteryPercent, outage, warnings } = sensor;
  const facts = [
    ...kinds.map((kind) => t(STREAM_TITLES[kind])),
    ...(batteryPercent === null ? [] : [t('Battery {percent}%', { percent: batteryPercent })]),
  ];
  return (
    <li className="stack tight">
      <div className="row">
        <div className="grow">
          <p className="row">
            <strong className="clip">{t(name)}</strong>
            <DataKindBadge kind={dataKind} />
          </p>
          <p className="muted small">{facts.join(' · ')}</p>
        </div>
        <Button icon={Unplug} onClick={() => attempt(call('recording.removeSensor', { device }))}>
          {t('Disconnect')}
        </Button>
      </div>
      <Warnings warnings={[...warnings, ...(outage ? [outage.cause] : [])]} />
    </li>
  );
}

/** A heart sensor or the like, beside the headset. It can join a visit that is running. */
export function SensorsButton({ isCompact = false }: { isCompact?: boolean }): ReactNode {
  const status = useRecorder();
  const { sensors } = status;
  const [isOpen, setOpen] = useState(false);
  const label = sensors.length > 0 ? t('Sensors ({count})', { count: sensors.length }) : t('Add a sensor');
  const visit = runningVisit(status);
  return (
    <>
      {sensors.some(({ outage }) => outage) && (
        <span className="badge caution" role="status">
          {t('A sensor is reconnecting')}
        </span>
      )}
      {isCompact ? (
        <IconButton icon={HeartPulse} label={label} onClick={() => setOpen(true)} />
      ) : (
        <Button icon={HeartPulse} onClick={() => setOpen(true)}>
          {label}
        </Button>
      )}
      {isOpen && (
        <Dialog title={t('Sensors')} onClose={() => setOpen(false)}>
          <p className="muted">
            {t('A sensor is recorded beside the headset, or alone. If it drops out, the visit goes on.')}
          </p>
          {sensors.length > 0 && (
            <ul className="stack sensors">
              {sensors.map((sensor) => (
                <SensorRow key={sensor.device} sensor={sensor} />
              ))}
            </ul>
          )}
          <HeadsetPicker asSensor dataKind={visit?.dataKind === 'measured' ? 'measured' : undefined} />
          <CloseFooter onClose={() => setOpen(false)} />
        </Dialog>
      )}
    </>
  );
}
