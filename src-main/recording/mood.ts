import type { VisitStatus } from '../../src-shared/api/types.ts';
import { SERIES } from '../../src-shared/study/session/exposures.ts';
import type { Mood } from '../devices/driver.ts';

/** What the simulator's heart is told of a visit: a situation or a task stirs it. */
export function moodIn({ plan, state }: VisitStatus): Mood {
  const step = plan.steps[state.stepIndex];
  const runs = state.phaseStartSample !== null && step.kind === 'timed';
  if (runs && step.pacer) return { stir: 0, breathsPerMin: step.pacer.breathsPerMin };
  if (runs && step.exposure) {
    const last = state.responses.findLast(({ item }) => item.startsWith(SERIES.rating));
    return { stir: Number(last?.value ?? state.rung!.expected) / 100 };
  }
  const isStirring = runs && (step.trial !== null || step.arithmetic);
  return { stir: isStirring ? 0.35 + 0.15 * ((step.trial ?? 1) % 4) : 0 };
}
