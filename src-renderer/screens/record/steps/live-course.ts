import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import {
  attemptsAt,
  type Attempt,
  type ExposureCourse,
} from '../../../../src-shared/study/progress/exposure-course.ts';
import { isExposure } from '../../../../src-shared/study/protocol/protocol.ts';
import { attemptOf } from '../../../../src-shared/study/run/run-state.ts';
import { exposuresOf } from '../../../../src-shared/study/session/exposures.ts';
import { useCourse } from '../../course/use-course.ts';

/** Their earlier visits, and this one as far as it has come. With `sampleNow`, also the running stretch. */
export function useLiveCourse(visit: VisitStatus, sampleNow?: number): ExposureCourse {
  const { participant, dataKind, protocol, plan, state, phases, sessionId } = visit;
  const course = useCourse(participant, dataKind);
  const step = plan.steps[state.stepIndex];
  const startSample = state.phaseStartSample ?? visit.sampleCount;
  const running =
    sampleNow !== undefined && isExposure(step)
      ? [
          {
            name: step.name,
            trial: null,
            attempt: attemptOf(state, step),
            startSample,
            sampleCount: state.phaseStartSample === null ? 0 : sampleNow - startSample,
            complete: false,
          },
        ]
      : [];
  const own = exposuresOf({
    protocol,
    sampleRateHz: plan.sampleRateHz,
    responses: state.responses,
    phases: [...phases, ...running],
  });
  const session = { id: sessionId, startedAt: null };
  return {
    ...course,
    attempts: [
      ...course.attempts.filter((one) => one.session.id !== sessionId),
      ...own.map((one) => ({ ...one, session, title: one.item, visitNumber: course.visits.length + 1 })),
    ],
  };
}

/** The last rated one at the same rung. */
export function attemptBefore(attempts: readonly Attempt[], now: Attempt): Attempt | undefined {
  return attemptsAt({ attempts }, { id: now.rungId!, title: now.title! }).findLast(
    (one) => one !== now && one.ratings.length > 0,
  );
}
