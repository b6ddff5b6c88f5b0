import { FolderOpen, Plug, Unplug } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { DeviceListing, Headset } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { countOf } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { DataKindBadge } from '../../components/badges.tsx';
import { Button } from '../../components/Button.tsx';
import { Callout, Warnings } from '../../components/Callout.tsx';
import { Select } from '../../components/fields.tsx';
import { chooseFile } from '../../state/choose-file.ts';
import { attempt } from '../../state/notices.ts';

const SPEEDS = [1, 2, 5, 10, 25];

function Connected({ headset }: { headset: Headset }): ReactNode {
  return (
    <>
      <div className="row">
        <div className="grow">
          <p className="row">
            <strong className="clip">{headset.name}</strong>
            <DataKindBadge kind={headset.dataKind} />
          </p>
          <p className="muted small">
            {countOf(headset.channels.length, 'channel')} at {headset.sampleRateHz} Hz
            {headset.speed !== 1 && `, played at ${headset.speed}× speed`}
          </p>
        </div>
        <Button icon={Unplug} onClick={() => attempt(call('recording.disconnect'))}>
          Disconnect
        </Button>
      </div>
      <Warnings warnings={headset.warnings} />
    </>
  );
}

export function HeadsetPicker({ headset }: { headset: Headset | null }): ReactNode {
  const [devices, setDevices] = useState<DeviceListing[]>([]);
  const [chosenId, setChosenId] = useState<string | null>(null);
  const [speed, setSpeed] = useState(1);
  const [fault, setFault] = useState<string | null>(null);
  useEffect(() => attempt(call('devices.list').then(setDevices)), []);
  if (headset) return <Connected headset={headset} />;
  const chosen = devices.find(({ id }) => id === chosenId) ?? devices.at(0);
  if (!chosen) return null;

  const isReplay = chosen.id === 'replay';
  const connect = async (): Promise<void> => {
    setFault(null);
    const path = isReplay ? await chooseFile('replay') : '';
    if (path !== null)
      await call('recording.connect', { device: isReplay ? `replay:${path}` : chosen.id, speed });
  };
  return (
    <>
      <div className="row">
        <div className="grow">
          <Select
            label="Source"
            value={chosen.id}
            options={devices.map(({ id, name }) => [id, name])}
            onChange={setChosenId}
          />
        </div>
        <Select
          label="Speed"
          value={speed}
          options={SPEEDS.map((one) => [one, one === 1 ? 'Real time' : `${one}×`])}
          onChange={setSpeed}
        />
      </div>
      {fault ? <Callout tone="error">{fault}</Callout> : <p className="muted">{chosen.description}</p>}
      <div className="row last">
        <Button
          icon={isReplay ? FolderOpen : Plug}
          onClick={() => void connect().catch((error: unknown) => setFault(messageOf(error)))}
        >
          {isReplay ? 'Choose a file' : 'Connect'}
        </Button>
      </div>
    </>
  );
}
