import { Gauge, Unplug } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Headset } from '../../../../src-shared/api/types.ts';
import { call } from '../../../api/client.ts';
import { DataKindBadge } from '../../../components/badges.tsx';
import { Button } from '../../../components/Button.tsx';
import { Warnings } from '../../../components/Callout.tsx';
import { t } from '../../../i18n.ts';
import { attempt } from '../../../state/notices.ts';
import { useRecorder } from '../../../state/recorder.ts';
import { BatteryLevel } from '../ContactPanel.tsx';
import { ImpedanceDialog } from './ImpedanceDialog.tsx';

export function Connected({ headset }: { headset: Headset }): ReactNode {
  const { canMeasureImpedance, markers } = useRecorder();
  const [isMeasuring, setMeasuring] = useState(false);
  const { inlet } = markers;
  return (
    <>
      <div>
        <p className="row">
          <strong className="clip">{headset.name}</strong>
          <DataKindBadge kind={headset.dataKind} />
          <BatteryLevel />
        </p>
        <p className="muted small">
          {t('{count, plural, one {# channel} other {# channels}} at {sampleRateHz} Hz', {
            count: headset.channels.length,
            sampleRateHz: headset.sampleRateHz,
          })}
          {headset.speed !== 1 && t(', played at {speed}× speed', { speed: headset.speed })}
          {markers.isSending && '. Sending LSL markers'}
          {inlet?.isConnected && t('. Storing the markers of {name}', { name: inlet.name })}
        </p>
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
      <div className="row last">
        <Button icon={Unplug} onClick={() => attempt(call('recording.disconnect'))}>
          {t('Disconnect')}
        </Button>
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
