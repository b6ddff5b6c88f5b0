import { Gauge, Unplug } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Headset } from '../../../../src-shared/api/types.ts';
import { countOf } from '../../../../src-shared/text.ts';
import { call } from '../../../api/client.ts';
import { DataKindBadge } from '../../../components/badges.tsx';
import { Button } from '../../../components/Button.tsx';
import { Warnings } from '../../../components/Callout.tsx';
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
          {countOf(headset.channels.length, 'channel')} at {headset.sampleRateHz} Hz
          {headset.speed !== 1 && `, played at ${headset.speed}× speed`}
          {markers.isSending && '. Sending LSL markers'}
          {inlet?.isConnected && `. Storing the markers of ${inlet.name}`}
        </p>
      </div>
      <Warnings
        warnings={[
          ...headset.warnings,
          ...(markers.fault
            ? [markers.fault]
            : inlet && !inlet.isConnected
              ? [`The marker stream “${inlet.name}” has not been found yet.`]
              : []),
        ]}
      />
      <div className="row last">
        <Button icon={Unplug} onClick={() => attempt(call('recording.disconnect'))}>
          Disconnect
        </Button>
        {canMeasureImpedance && (
          <Button icon={Gauge} onClick={() => setMeasuring(true)}>
            Check impedance
          </Button>
        )}
      </div>
      {isMeasuring && <ImpedanceDialog onClose={() => setMeasuring(false)} />}
    </>
  );
}
