import './record.css';
import type { ReactNode } from 'react';
import { hasEnded } from '../../../src-shared/study/run-state.ts';
import { useRecorder } from '../../state/recorder.ts';
import { Finished } from './Finished.tsx';
import { Running } from './Running.tsx';
import { SetUp } from './SetUp.tsx';

export function RecordScreen({ item }: { item: string | null }): ReactNode {
  const { headset, visit } = useRecorder();
  if (visit && !hasEnded(visit.state)) return <Running visit={visit} headset={headset} />;
  // A participant in the address asks for a new visit, whatever came before.
  if (visit && item === null) return <Finished visit={visit} />;
  return <SetUp key={item} headset={headset} firstCode={item ?? ''} />;
}
