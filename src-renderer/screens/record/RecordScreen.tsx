import { call } from '../../api/client.ts';
import { hrefOf } from '../../state/route.ts';
import './record.css';
import { useEffect, type ReactNode } from 'react';
import { hasEnded } from '../../../src-shared/study/run/run-state.ts';
import { useRecorder } from '../../state/recorder.ts';
import { Finished } from './Finished.tsx';
import { Running } from './Running.tsx';
import { SetUp } from './SetUp.tsx';

export function RecordScreen({ item }: { item: string | null }): ReactNode {
  const { headset, visit } = useRecorder();
  const isRunning = visit !== null && !hasEnded(visit.state);
  const hasVisit = visit !== null;
  // A participant in the address asks for a new visit. A running one goes first, and one that has ended is put away,
  // so that the participant screen welcomes the next person.
  useEffect(() => {
    if (item === null || !hasVisit) return;
    if (isRunning) location.replace(hrefOf('record'));
    // It is refused while the end is still being saved, which the window shows already.
    else call('recording.dismiss').catch(() => undefined);
  }, [item, isRunning, hasVisit]);
  if (isRunning) return <Running visit={visit} headset={headset} />;
  if (visit && item === null) return <Finished visit={visit} />;
  return <SetUp key={item} headset={headset} firstCode={item ?? ''} />;
}
