// The ways to get data into an empty workspace.
import { CircleDot, FlaskConical, FolderInput, GraduationCap } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { stock, term } from '../../../src-shared/messages/message.ts';
import {
  ARITHMETIC_STRESS,
  EXPOSURE_SESSION,
  RESTING_TRAIT,
  SIX_SITUATIONS,
} from '../../../src-shared/study/protocol/protocol.ts';
import { call } from '../../api/client.ts';
import { t } from '../../i18n.ts';
import { attempt, notify } from '../../state/notices.ts';
import { go } from '../../state/route.ts';
import { createStore } from '../../store.ts';
import { Button } from '../controls/Button.tsx';
import { Choice } from '../controls/fields.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { Empty } from '../layout/Empty.tsx';

type Props = Pick<ComponentProps<typeof Button>, 'look'>;

export const isImportOpen = createStore(false);

export function ImportButton(props: Props): ReactNode {
  return (
    <Button icon={FolderInput} onClick={() => isImportOpen.set(true)} {...props}>
      {t('Import recordings')}
    </Button>
  );
}

export function VisitButton(): ReactNode {
  return (
    <Button icon={CircleDot} onClick={() => go('record')}>
      {t('Set up a visit')}
    </Button>
  );
}

async function startPractice(): Promise<void> {
  await call('recording.connect', { device: 'simulator' });
  await call('recording.start', { participant: 'PRACTICE', protocol: SIX_SITUATIONS.id });
  go('record');
}

export function PracticeButton(props: Props): ReactNode {
  return (
    <Button icon={GraduationCap} onClick={() => attempt(startPractice())} {...props}>
      {t('Start a practice session')}
    </Button>
  );
}

const COHORTS = [
  {
    protocol: SIX_SITUATIONS,
    text: t('Eight people on 14 channels. Alpha falls the more a situation stirs them.'),
  },
  {
    protocol: RESTING_TRAIT,
    text: t('Twenty-four people on 4 channels. Alpha falls as trait anxiety rises.'),
  },
  { protocol: ARITHMETIC_STRESS, text: t('Eight people on 4 channels. Alpha falls under stress.') },
  {
    protocol: { id: EXPOSURE_SESSION.id, title: stock('A course of exposure') },
    text: t('One client’s ladder, eight sessions and homework.'),
  },
  {
    protocol: { id: 'study', title: stock('A whole study') },
    text: t('Forty people in two groups, with three visits. Exposure lowers anxiety and raises alpha.'),
  },
];

function CohortDialog({ onClose }: { onClose(): void }): ReactNode {
  const [chosen, setChosen] = useState(SIX_SITUATIONS.id);
  const [isBusy, setBusy] = useState(false);
  const add = async (): Promise<void> => {
    setBusy(true);
    const { sessions } = await call('simulated.addCohort', { protocol: chosen }).finally(onClose);
    notify(
      sessions.length > 0
        ? t(
            'Added {count, plural, one {# simulated participant} other {# simulated participants}}. Settings can remove them again.',
            { count: chosen === EXPOSURE_SESSION.id ? 1 : sessions.length },
          )
        : t('The simulated cohort is already here.'),
    );
  };
  return (
    <Dialog title={t('Add a simulated cohort')} onClose={onClose}>
      <p className="muted">
        {t('Each has a planted effect for a model to find, and says nothing about real EEG.')}
      </p>
      <div className="stack tight" role="radiogroup" aria-label={t('Protocol')}>
        {COHORTS.map(({ protocol: { id, title }, text }) => (
          <Choice
            key={id}
            group="cohort"
            checked={id === chosen}
            onChoose={() => setChosen(id)}
            title={t(term(title))}
            text={text}
          />
        ))}
      </div>
      <footer>
        <Button disabled={isBusy} onClick={onClose}>
          {t('Cancel')}
        </Button>
        <Button look="primary" disabled={isBusy} onClick={() => attempt(add())}>
          {isBusy ? t('Simulating…') : t('Simulate')}
        </Button>
      </footer>
    </Dialog>
  );
}

export function CohortButton(props: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={FlaskConical} onClick={() => setOpen(true)} {...props}>
        {t('Add a simulated cohort')}
      </Button>
      {isOpen && <CohortDialog onClose={() => setOpen(false)} />}
    </>
  );
}

export function SimulateButton({ protocol, children }: { protocol: string; children: ReactNode }): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const add = (): void => {
    setBusy(true);
    attempt(call('simulated.addCohort', { protocol }).finally(() => setBusy(false)));
  };
  return (
    <Button icon={FlaskConical} disabled={isBusy} onClick={add}>
      {isBusy ? t('Simulating…') : children}
    </Button>
  );
}

export function NeedsPeople({
  icon,
  title,
}: Pick<ComponentProps<typeof Empty>, 'icon' | 'title'>): ReactNode {
  return (
    <Empty
      icon={icon}
      title={title}
      text={t('Record more visits, or bring in sessions that are already made.')}
    >
      <VisitButton />
      <CohortButton />
      <ImportButton look="primary" />
    </Empty>
  );
}
