import { Gauge, Unplug } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Headset } from '../../../../src-shared/api/types.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Warnings } from '../../../components/layout/Callout.tsx';
import { DataKindBadge } from '../../../components/study/badges.tsx';
import { t } from '../../../i18n.ts';
import { attempt } from '../../../state/notices.ts';
import { useRecorder } from '../../../state/recorder.ts';
import { BatteryLevel } from '../BatteryLevel.tsx';
import { ImpedanceDialog } from './ImpedanceDialog.tsx';
import { SensorsButton } from './Sensors.tsx';

export function Connected({ headset }: { headset: Headset }): ReactNode {
  const { canMeasureImpedance, markers } = useRecorder();
  const [isMeasuring, setMeasuring] = useState(false);
  const { inlet } = markers;
  const signal = { count: headset.channels.length, sampleRateHz: headset.sampleRateHz, speed: headset.speed };
  const facts = [
    headset.channels.length === 0
      ? t('No EEG is recorded')
      : headset.speed === 1
        ? t('{count, plural, one {# channel} other {# channels}} at {sampleRateHz} Hz', signal)
        : t(
            '{count, plural, one {# channel} other {# channels}} at {sampleRateHz} Hz, played at {speed}× speed',
            signal,
          ),
    markers.isSending && t('Sending LSL markers'),
    inlet?.isConnected && t('Storing the markers of {name}', { name: inlet.name }),
  ];
  return (
    <>
      <div>
        <p className="row">
          <strong className="clip">{t(headset.name)}</strong>
          <DataKindBadge kind={headset.dataKind} />
          <BatteryLevel />
        </p>
        <p className="muted small">{facts.filter(Boolean).join('. ')}</p>
      </div>
      <Warnings
        warnings={[
          ...headset.warnings,
          ...(markers.fault
            ? [markers.fault]
            : inlet && !inlet.isConnected
              ? [t('The marker stream “{name}” has not been found yet.', { name: inlet.name })]
              : []),
        ]}
      />
      <div className="row wrap last">
        <Button icon={Unplug} onClick={() => attempt(call('recording.disconnect'))}>
          {t('Disconnect')}
        </Button>
        <SensorsButton />
        {canMeasureImpedance && (
          <Button icon={Gauge} onClick={() => setMeasuring(true)}>
            {t('Check impedance')}
          </Button>
        )}
      </div>
      {isMeasuring && <ImpedanceDialog onClose={() => setMeasuring(false)} />}
    </>
  );
}
