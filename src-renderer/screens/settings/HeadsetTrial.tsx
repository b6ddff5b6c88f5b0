import { Download, Eye, EyeClosed, RefreshCw, Search } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { TRIAL_SEC, type TrialReport, type TrialStage } from '../../../src-shared/api/trial.ts';
import { NO_DEVICE, type DeviceListing } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { call, onEvent } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Select } from '../../components/controls/fields.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { Section } from '../../components/layout/Section.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { t } from '../../i18n.ts';
import { download } from '../../state/download.ts';
import { attempt } from '../../state/notices.ts';
import { play } from '../../state/sounds.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { ScanDialog } from '../record/headset/ScanDialog.tsx';
import { Findings } from './Findings.tsx';

const STAGES = {
  connecting: [<RefreshCw className="turning" />, t('Connecting…')],
  'eyes-open': [<Eye />, t('Sit still, with open eyes. Close them at the tone.')],
  'eyes-closed': [<EyeClosed />, t('Keep your eyes closed until the next tone.')],
} as const;

function TrialDialog({ device, onClose }: { device: string; onClose(): void }): ReactNode {
  const [state, setState] = useState<TrialStage | TrialReport | { fault: Words }>('connecting');
  useEffect(() => {
    const unsubscribe = onEvent('devices.trial', (stage) => {
      if (stage === 'eyes-closed') play('change');
      setState(stage);
    });
    call('devices.try', { device }).then(
      (report) => {
        play('end');
        setState(report);
      },
      (error: unknown) => setState({ fault: messageOf(error) }),
    );
    return () => {
      unsubscribe();
      attempt(call('devices.cancel'));
    };
  }, [device]);
  const isRunning = typeof state === 'string';
  const report = !isRunning && 'checks' in state ? state : null;
  return (
    <Dialog title={t('Try a headset')} isWide={report !== null} onClose={onClose}>
      {isRunning && (
        <>
          <p className="row" role="status">
            {STAGES[state][0]} {STAGES[state][1]}
          </p>
          <progress aria-label={t('Working')} />
        </>
      )}
      {!isRunning && 'fault' in state && <Callout tone="error">{t(state.fault)}</Callout>}
      {report && (
        <>
          <div className="stack tight scroll dialog-body" tabIndex={0}>
            <Findings findings={report.checks} />
          </div>
          <p className="muted small">
            {report.headset && <DataKindBadge kind={report.headset.dataKind} />} {t(report.notice)}
          </p>
        </>
      )}
      <footer>
        <Button onClick={onClose}>{isRunning ? t('Cancel') : t('Close')}</Button>
        {report && (
          <Button
            look="primary"
            icon={Download}
            onClick={() =>
              download(
                `stillwave-headset-${report.driver}.json`,
                [JSON.stringify(wordAll(report))],
                'application/json',
              )
            }
          >
            {t('Save the summary')}
          </Button>
        )}
      </footer>
    </Dialog>
  );
}

export function HeadsetTrial(): ReactNode {
  const { lastHeadset } = useWorkspace().settings;
  const [drivers, setDrivers] = useState<DeviceListing[]>([]);
  const [chosenId, setChosenId] = useState(lastHeadset?.id.split(':')[0]);
  const [isScanning, setScanning] = useState(false);
  const [device, setDevice] = useState<string | null>(null);
  useEffect(
    () =>
      attempt(
        call('devices.list').then((all) =>
          setDrivers(
            all.filter(
              ({ id, dataKind, asSensor }) =>
                dataKind === 'measured' && id !== NO_DEVICE && asSensor !== 'only',
            ),
          ),
        ),
      ),
    [],
  );
  const driver = drivers.find(({ id }) => id === chosenId) ?? drivers.at(0);
  if (!driver) return null;
  return (
    <Section
      title={t('Try a headset')}
      text={t(
        'Put it on first. Stillwave records {count} seconds, checks the signal, and makes a report that you can send on.',
        { count: TRIAL_SEC },
      )}
    >
      <div className="row fields wide">
        <Select
          label={t('Kind of headset')}
          value={driver.id}
          options={drivers.map(({ id, name }) => [id, t(name)] as const)}
          onChange={setChosenId}
        />
        <Button icon={Search} onClick={() => setScanning(true)}>
          {t('Find and try it')}
        </Button>
      </div>
      {isScanning && (
        <ScanDialog
          driver={driver}
          onClose={() => setScanning(false)}
          onChoose={(id) => {
            setScanning(false);
            setDevice(id);
          }}
        />
      )}
      {device !== null && <TrialDialog device={device} onClose={() => setDevice(null)} />}
    </Section>
  );
}
