import { useSyncExternalStore } from 'react';
import { memoised } from '../../src-shared/memoised.ts';
import { dayOf } from '../../src-shared/study/plan/days.ts';
import { progressOf, type PersonProgress } from '../../src-shared/study/progress/schedule.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import { useWorkspace } from './workspace.ts';

const progressByDay = memoised<Study, Map<string, PersonProgress[]>>(() => new Map());

/** Where everybody stands today. */
export function useProgress(): { today: string; people: PersonProgress[] } {
  const { study } = useWorkspace();
  // The window is often left open overnight.
  const today = useSyncExternalStore(everyMinute, () => dayOf(new Date()));
  const known = progressByDay(study);
  if (!known.has(today)) known.set(today, progressOf(study, today));
  return { today, people: known.get(today)! };
}

function everyMinute(listener: () => void): () => void {
  const timer = setInterval(listener, 60_000);
  return () => clearInterval(timer);
}
