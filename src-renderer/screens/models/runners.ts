import { t } from '../../i18n.ts';
import { notice } from '../../state/notices.ts';
import { JobRunner } from '../../workers/job-runner.ts';

export const runner = new JobRunner();
/** A worker for each split, for the runs that stand beside the main one. */
export const splitRunners = { participant: new JobRunner(), trial: new JobRunner(), epoch: new JobRunner() };

const WAS_RUNNING = 'evaluation-running';

/** The work is done in the window, so a reload ends it. The next page says so. */
export function followInterruptions(): void {
  if (sessionStorage.getItem(WAS_RUNNING))
    notice.set({
      tone: 'error',
      text: t('Reloading ended the evaluation or training that was running. Start it again.'),
    });
  const runners = [runner, ...Object.values(splitRunners)];
  const note = (): void =>
    runners.some(({ running }) => running.get())
      ? sessionStorage.setItem(WAS_RUNNING, 'yes')
      : sessionStorage.removeItem(WAS_RUNNING);
  for (const { running } of runners) running.subscribe(note);
  note();
}
