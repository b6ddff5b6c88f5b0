import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import type { Step, StepOf } from '../../../../src-shared/study/protocol.ts';
import { send } from '../../../state/recorder.ts';

export interface StepProps<Kind extends Step['kind']> {
  visit: VisitStatus;
  step: StepOf<Kind>;
}

/** Each answer is stored as it is given. */
export function answer({ state }: VisitStatus, item: string, value: number | string): void {
  void send({ type: 'answer', stepIndex: state.stepIndex, item, value });
}

export function next({ state }: VisitStatus, despiteSevere?: boolean): void {
  void send({ type: 'next', stepIndex: state.stepIndex, despiteSevere });
}
