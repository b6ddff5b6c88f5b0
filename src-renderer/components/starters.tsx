// The ways to get data into an empty workspace.
import { FlaskConical, FolderInput, GraduationCap } from 'lucide-react';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { SIX_SITUATIONS } from '../../src-shared/study/protocol.ts';
import { countOf } from '../../src-shared/text.ts';
import { call } from '../api/client.ts';
import { attempt, notify } from '../state/notices.ts';
import { go } from '../state/route.ts';
import { createStore } from '../state/store.ts';
import { Button } from './Button.tsx';

type Props = Pick<ComponentProps<typeof Button>, 'look'>;

export const isImportOpen = createStore(false);

export function ImportButton(props: Props): ReactNode {
  return (
    <Button icon={FolderInput} onClick={() => isImportOpen.set(true)} {...props}>
      Import recordings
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
      Start a practice session
    </Button>
  );
}

export function CohortButton(props: Props): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const add = async (): Promise<void> => {
    setBusy(true);
    const { sessions } = await call('simulated.addCohort').finally(() => setBusy(false));
    notify(
      sessions.length > 0
        ? `Added ${countOf(sessions.length, 'simulated participant')}. Settings can remove them again.`
        : 'The simulated cohort is already here.',
    );
  };
  return (
    <Button icon={FlaskConical} disabled={isBusy} onClick={() => attempt(add())} {...props}>
      {isBusy ? 'Simulating…' : 'Add a simulated cohort'}
    </Button>
  );
}
