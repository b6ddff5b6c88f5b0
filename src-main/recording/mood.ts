import type { VisitStatus } from '../../src-shared/api/types.ts';
import type { Mood } from '../devices/driver.ts';

/** What the simulator's heart is told of a visit: a situation or a task stirs it. */
export function moodIn({ plan, state }: VisitStatus): Mood {
  const step = plan.steps[state.stepIndex];
  const isStirring =
    state.phaseStartSample !== null && step.kind === 'timed' && (step.trial !== null || step.arithmetic);
  return { stir: isStirring ? 0.35 + 0.15 * ((step.trial ?? 1) % 4) : 0 };
}
