import { CalendarCog, Sheet, UserPlus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { sameName } from '../../../src-shared/study/plan/plan.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Tabs } from '../../components/controls/Tabs.tsx';
import { onDemand } from '../../components/layout/on-demand.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { ImportButton } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { attempt } from '../../state/notices.ts';
import { useProgress } from '../../state/progress.ts';
import { go } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { createStore, useStore } from '../../store.ts';
import { CodeDialog } from '../mending/CodeDialog.tsx';
import { Overview } from './Overview.tsx';
import { People } from './People.tsx';
import { RosterDialog } from './RosterDialog.tsx';
import { VisitGrid } from './VisitGrid.tsx';
import { Welcome } from './Welcome.tsx';
import { WithdrawDialog } from './WithdrawDialog.tsx';
import { PersonDialog } from './person/PersonDialog.tsx';
import type { PersonActions } from './person/PersonPage.tsx';
import { PlanDialog } from './plan/PlanDialog.tsx';
import './study.css';

const FlowView = onDemand(async () => (await import('./FlowView.tsx')).FlowView);

const VIEWS = { visits: t('Visits'), flow: t('Flow') };
const lastView = createStore<keyof typeof VIEWS>('visits');

/** `item` is a participant's code. A dialog outlives the person, who may have been the last. */
export function StudyScreen({ item }: { item: string | null }): ReactNode {
  const { plan } = useWorkspace().roster;
  const { people } = useProgress();
  const view = useStore(lastView);
  const [search, setSearch] = useState('');
  const [dialog, setDialog] = useState<ReactNode>(null);
  const close = (): void => setDialog(null);
  const open = (opened: ReactNode): void => {
    // A search that hid the new or renamed person would leave another on show, with their New visit.
    setSearch('');
    setDialog(opened);
  };
  const openPlan = (): void => open(<PlanDialog onClose={close} />);
  const openRoster = (): void =>
    attempt(
      chooseFile('roster').then(
        (path) => path !== null && open(<RosterDialog path={path} onClose={close} />),
      ),
    );
  const actions: PersonActions = {
    onWithdraw: (code) =>
      attempt(
        call('safety.previewWithdrawal', { code }).then((found) =>
          setDialog(<WithdrawDialog code={code} found={found} onClose={close} />),
        ),
      ),
    onChangeCode(code) {
      go('participants', code);
      open(<CodeDialog code={code} onClose={close} />);
    },
  };
  const found = people.filter(({ person }) =>
    person.code.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const isOverview =
    plan !== null && !people.some(({ person }) => item !== null && sameName(person.code, item));
  const searchField = (
    <input
      type="search"
      aria-label={t('Search participants')}
      placeholder={t('Search')}
      value={search}
      onChange={({ target }) => setSearch(target.value)}
    />
  );
  return (
    <>
      {people.length === 0 && !plan ? (
        <Welcome onPlan={openPlan} onRoster={openRoster} />
      ) : (
        <div className="screen">
          <header>
            <h1 className="clip">{plan?.title ?? t('Study')}</h1>
            {plan?.isSimulated && <DataKindBadge kind="simulated" />}
            <span className="muted grow clip">
              {t('{count, plural, one {# person} other {# people}}', { count: people.length })}
            </span>
            {isOverview && <Tabs label={t('View')} titles={VIEWS} value={view} onChange={lastView.set} />}
            <Button icon={CalendarCog} onClick={openPlan}>
              {plan ? t('Plan') : t('Plan a study')}
            </Button>
            <Button icon={Sheet} onClick={openRoster}>
              {t('Import a roster')}
            </Button>
            {!plan && <ImportButton />}
            <Button icon={UserPlus} onClick={() => open(<PersonDialog onClose={close} />)}>
              {t('Add a participant')}
            </Button>
          </header>
          {!isOverview ? (
            <People found={found} item={item} searchField={searchField} actions={actions} />
          ) : view === 'flow' ? (
            <FlowView />
          ) : (
            <>
              <Overview />
              <VisitGrid found={found} searchField={searchField} />
            </>
          )}
        </div>
      )}
      {dialog}
    </>
  );
}
