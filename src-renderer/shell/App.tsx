import {
  Activity,
  ChartSpline,
  CircleDot,
  CircleHelp,
  ListOrdered,
  Settings,
  Table2,
  Users,
  type LucideIcon,
} from 'lucide-react';
import { type ComponentType, type ReactNode } from 'react';
import iconUrl from '../../resources/icons/icon.svg';
import { isPreview } from '../../src-shared/api/preview.ts';
import { link } from '../api/client.ts';
import { releaseKeys } from '../components/controls/use-keys.ts';
import { Callout } from '../components/layout/Callout.tsx';
import { onDemand } from '../components/layout/on-demand.tsx';
import { isImportOpen } from '../components/study/starters.tsx';
import { t } from '../i18n.ts';
import { ImportDialog } from '../screens/import/ImportDialog.tsx';
import { PreviewBar, PreviewEnded } from '../screens/protocols/Preview.tsx';
import { DisclosureBar } from '../screens/record/Disclosure.tsx';
import { InterruptedBar } from '../screens/record/InterruptedBar.tsx';
import { RecordScreen } from '../screens/record/RecordScreen.tsx';
import { RunningBar } from '../screens/record/RunningBar.tsx';
import { OutageBar } from '../screens/record/headset/OutageBar.tsx';
import { StudyScreen } from '../screens/study/StudyScreen.tsx';
import { fileRequest } from '../state/choose-file.ts';
import { openHelp, shownHelp, useHelpPage, type HelpPage } from '../state/help.ts';
import { recorder, runningVisit } from '../state/recorder.ts';
import { hrefOf, SCREEN_IDS, useRoute, type ScreenId } from '../state/route.ts';
import { workspace } from '../state/workspace.ts';
import { useStore } from '../store.ts';
import { FileChooser } from './FileChooser.tsx';
import { ScreenBoundary } from './ScreenBoundary.tsx';
import { Toast } from './Toast.tsx';
import './shell.css';

interface ScreenProps {
  item: string | null;
}

// What a visit needs is loaded at the start, and the rest when it is first shown.
const ReviewScreen = onDemand<ScreenProps>(
  async () => (await import('../screens/review/ReviewScreen.tsx')).ReviewScreen,
);
const DataSetScreen = onDemand<ScreenProps>(
  async () => (await import('../screens/data-set/DataSetScreen.tsx')).DataSetScreen,
);
const StatisticsScreen = onDemand<ScreenProps>(
  async () => (await import('../screens/statistics/StatisticsScreen.tsx')).StatisticsScreen,
);
const ModelsScreen = onDemand<ScreenProps>(
  async () => (await import('../screens/models/ModelsScreen.tsx')).ModelsScreen,
);
const ProtocolsScreen = onDemand<ScreenProps>(
  async () => (await import('../screens/protocols/ProtocolsScreen.tsx')).ProtocolsScreen,
);
const SettingsScreen = onDemand<ScreenProps>(
  async () => (await import('../screens/settings/SettingsScreen.tsx')).SettingsScreen,
);
const HelpDialog = onDemand(async () => (await import('../screens/help/HelpDialog.tsx')).HelpDialog);

interface Screen {
  title: string;
  icon: LucideIcon;
  view: ComponentType<ScreenProps>;
  help: HelpPage;
}

const SCREENS: Record<ScreenId, Screen> = {
  participants: { title: t('Study'), icon: Users, view: StudyScreen, help: 'reference/study.md' },
  record: { title: t('Record [screen]'), icon: CircleDot, view: RecordScreen, help: 'reference/visit.md' },
  review: { title: t('Review'), icon: Activity, view: ReviewScreen, help: 'reference/review.md' },
  'data-set': { title: t('Data set'), icon: Table2, view: DataSetScreen, help: 'reference/variables.md' },
  statistics: {
    title: t('Analysis'),
    icon: ChartSpline,
    view: StatisticsScreen,
    help: 'reference/statistics.md',
  },
  models: { title: t('Models'), icon: ChartSpline, view: ModelsScreen, help: 'reference/models.md' },
  protocols: {
    title: t('Protocols'),
    icon: ListOrdered,
    view: ProtocolsScreen,
    help: 'reference/protocol-editor.md',
  },
  settings: {
    title: t('Settings'),
    icon: Settings,
    view: SettingsScreen,
    help: 'reference/install.md#settings',
  },
};

function Rail({ current, isRecording }: { current: ScreenId; isRecording: boolean }): ReactNode {
  return (
    <nav className="rail" aria-label={t('Screens')}>
      <img src={iconUrl} alt="Stillwave" width="36" height="36" />
      {SCREEN_IDS.filter((id) => id !== 'models').map((id) => {
        const { title, icon: Icon } = SCREENS[id];
        return (
          <a
            key={id}
            href={hrefOf(id)}
            aria-current={id === (current === 'models' ? 'statistics' : current) ? 'page' : undefined}
            onClick={releaseKeys}
          >
            <Icon className={id === 'record' && isRecording ? 'recording' : undefined} />
            {title}
          </a>
        );
      })}
      <button
        type="button"
        className="plain"
        aria-keyshortcuts="F1"
        title="F1"
        onClick={() => {
          releaseKeys();
          openHelp();
        }}
      >
        <CircleHelp />
        {t('Help')}
      </button>
      <p>{t('Research tool. Not a medical device.')}</p>
    </nav>
  );
}

export function App(): ReactNode {
  const route = useRoute();
  const status = useStore(recorder);
  const isLoaded = useStore(workspace) !== null && status !== null;
  const isLinkDown = useStore(link) === 'down';
  const isImporting = useStore(isImportOpen);
  const wantedFile = useStore(fileRequest);
  const visit = status && runningVisit(status);
  const screen = route.screen ?? (status?.visit ? 'record' : 'participants');
  const help = useStore(shownHelp);
  useHelpPage(SCREENS[screen].help, 'screen');
  const isPreviewing = Boolean(status?.visit && isPreview(status.visit));
  const showsPreviewEnd = isPreviewing && !visit && screen === 'record' && route.item === null;
  const View = showsPreviewEnd ? PreviewEnded : SCREENS[screen].view;
  return (
    <div className="app">
      <Rail current={screen} isRecording={visit !== null} />
      <main>
        {isLinkDown && (
          <Callout tone="error">
            {t(
              'This window has lost its link to Stillwave. Everything recorded so far is kept. If Stillwave was closed, start it again and go on in the new window that it opens: this one cannot follow.',
            )}
          </Callout>
        )}
        {status?.fault && <Callout tone="error">{t(status.fault)}</Callout>}
        {isLoaded && status.outage && <OutageBar outage={status.outage} visit={visit} />}
        {isLoaded && !visit && <InterruptedBar />}
        {isLoaded && !visit && <DisclosureBar />}
        {isLoaded && visit && isPreviewing && <PreviewBar isShown={screen === 'record'} />}
        {isLoaded && visit && !isPreviewing && screen !== 'record' && <RunningBar visit={visit} />}
        {isLoaded && (
          <ScreenBoundary key={screen}>
            <View item={route.item} />
          </ScreenBoundary>
        )}
      </main>
      {isImporting && <ImportDialog />}
      {wantedFile && <FileChooser purpose={wantedFile.purpose} onDone={wantedFile.resolve} />}
      {help && <HelpDialog first={help} visit={visit} />}
      <Toast />
    </div>
  );
}
