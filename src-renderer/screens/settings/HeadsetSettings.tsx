import { FolderOpen, Search, Stethoscope } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Finding } from '../../../src-shared/api/types.ts';
import type { Settings } from '../../../src-shared/study/settings.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Checkbox, Select } from '../../components/controls/fields.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { Section } from '../../components/layout/Section.tsx';
import { t } from '../../i18n.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { useHelpPage } from '../../state/help.ts';
import { attempt, notify } from '../../state/notices.ts';
import { useRecorder } from '../../state/recorder.ts';
import { setSettings, updateSettings } from '../../state/settings.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Findings } from './Findings.tsx';
import { HeadsetTrial } from './HeadsetTrial.tsx';
import { SavedField } from './SavedField.tsx';

function Checkup(): ReactNode {
  const [findings, setFindings] = useState<Finding[]>([]);
  const [isBusy, setBusy] = useState(false);
  const check = async (): Promise<void> => {
    setBusy(true);
    setFindings(await call('devices.check').finally(() => setBusy(false)));
  };
  return (
    <Section
      title={t('This computer')}
      text={t('Checks what each kind of headset needs, and says how to get what is missing.')}
    >
      <div className="row">
        <Button icon={Stethoscope} disabled={isBusy} onClick={() => attempt(check())}>
          {t('Check this computer')}
        </Button>
      </div>
      <Findings findings={findings} />
    </Section>
  );
}

function Emotiv(): ReactNode {
  const { settings, info } = useWorkspace();
  const saveSecret = (secret: string): Promise<void> => call('devices.setCortexSecret', { secret });
  const chooseRoot = async (): Promise<void> => {
    const cortexRootFile = await chooseFile('certificate');
    if (cortexRootFile !== null) setSettings({ cortexRootFile });
  };
  return (
    <Section
      title={t('Emotiv')}
      text={t(
        'Register a Cortex app in your Emotiv account for the id and secret. The secret stays on this computer, outside the workspace.',
      )}
    >
      <div className="row fields wide">
        <SavedField
          label={t('Client id')}
          value={settings.cortexClientId}
          save={(cortexClientId) => updateSettings(() => ({ cortexClientId }))}
        />
        <SavedField
          label={t('Client secret')}
          type="password"
          value=""
          placeholder={info.hasCortexSecret ? t('Stored. Type to replace it.') : undefined}
          save={async (secret) => void (secret.trim() !== '' && (await saveSecret(secret)))}
        />
        <Button disabled={!info.hasCortexSecret} onClick={() => attempt(saveSecret(''))}>
          {t('Forget the secret')}
        </Button>
      </div>
      {info.hasCortexSecret && (
        <p className="muted small">
          {info.isCortexSecretSealed
            ? t('The secret is sealed by the system’s key store.')
            : t('The secret is not encrypted. It is in a file that only your account can read.')}
        </p>
      )}
      <div className="row fields wide">
        <SavedField
          label={t('Root certificate')}
          placeholder={t('Only if the system does not trust EMOTIV Launcher')}
          value={settings.cortexRootFile}
          save={(cortexRootFile) => updateSettings(() => ({ cortexRootFile }))}
        />
        <Button icon={FolderOpen} onClick={() => attempt(chooseRoot())}>
          {t('Choose')}
        </Button>
      </div>
    </Section>
  );
}

function Lsl(): ReactNode {
  const { lslOutlet, lslMarkerStream } = useWorkspace().settings;
  const { fault } = useRecorder().markers;
  const [names, setNames] = useState<string[]>([]);
  const scan = async (): Promise<void> => {
    const found = await call('devices.scanMarkers');
    setNames(found);
    if (found.length === 0) notify(t('No marker stream was found.'));
  };
  return (
    <Section
      title={t('LSL markers')}
      text={t('They work with any headset, and use your local network. Answers and codes are never sent.')}
    >
      <Checkbox checked={lslOutlet} onChange={(checked) => setSettings({ lslOutlet: checked })}>
        {t('Send phases and marker keys as the stream “Stillwave”')}
      </Checkbox>
      <div className="row fields wide">
        <SavedField
          label={t('Store the markers of this stream')}
          placeholder={t('None')}
          value={lslMarkerStream}
          save={(name) => updateSettings(() => ({ lslMarkerStream: name }))}
        />
        <Button icon={Search} onClick={() => attempt(scan())}>
          {t('Find streams')}
        </Button>
      </div>
      {names.length > 0 && (
        <div className="row wrap">
          {names.map((name) => (
            <Button key={name} onClick={() => setSettings({ lslMarkerStream: name })}>
              {name}
            </Button>
          ))}
        </div>
      )}
      {fault && <Callout tone="error">{t(fault)}</Callout>}
    </Section>
  );
}

export function HeadsetSettings(): ReactNode {
  useHelpPage('reference/headsets.md');
  const { cytonChannels, bluetoothLibrary, musePulse } = useWorkspace().settings;
  return (
    <>
      <Checkup />
      <HeadsetTrial />
      <Emotiv />
      <Section
        title={t('OpenBCI electrodes')}
        text={t(
          'Where each input is on the head; 9 to 16 are the Daisy’s. An input with no name is not recorded, and one named ECG records the heart between its two pins. It holds from the next connection.',
        )}
      >
        <div className="inputs">
          {cytonChannels.map((name, index) => (
            <SavedField
              key={index}
              label={t('Input {number}', { number: index + 1 })}
              value={name}
              save={(text) =>
                updateSettings((current) => ({ cytonChannels: current.cytonChannels.with(index, text) }))
              }
            />
          ))}
        </div>
      </Section>
      <Section
        title={t('Muse and chest straps')}
        text={t('Change the library only if the usual one does not work with your Bluetooth adapter.')}
      >
        <div className="row fields">
          <Select<Settings['bluetoothLibrary']>
            label={t('Bluetooth library')}
            value={bluetoothLibrary}
            options={[
              ['auto', t('Automatic')],
              ['stoprocent', '@stoprocent/noble'],
              ['abandonware', '@abandonware/noble'],
            ]}
            onChange={(library) => setSettings({ bluetoothLibrary: library })}
          />
        </div>
        <Checkbox checked={musePulse} onChange={(checked) => setSettings({ musePulse: checked })}>
          {t('Record a Muse’s pulse too, which uses more of its battery')}
        </Checkbox>
      </Section>
      <Lsl />
    </>
  );
}
