import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import type { Command } from '../../../../src-shared/study/run/commands.ts';
import type { Step, StepOf } from '../../../../src-shared/study/protocol/protocol.ts';
import { missingItems, severeTotal, turnOf } from '../../../../src-shared/study/run/run-state.ts';
import { send, settledVisit } from '../../../state/recorder.ts';
import { createStore } from '../../../store.ts';

export interface StepProps<Kind extends Step['kind']> {
  visit: VisitStatus;
  step: StepOf<Kind>;
}

/** Each answer is stored as it is given. */
export function answer({ state }: VisitStatus, item: string, value: number | string): void {
  void send({ type: 'answer', stepIndex: state.stepIndex, item, value });
}

type Passing = Extract<Command, { type: 'next' | 'skip' }>;

/** The command that waits for the therapist's word on a severe score. */
export const awaitingSevere = createStore<Passing | null>(null);

/** Keys can be faster than the replies, so the score is judged once every answer has arrived. */
async function pass(visit: VisitStatus, command: Passing): Promise<void> {
  const { plan, state } = visit;
  const step = plan.steps[state.stepIndex];
  const latest = step.kind === 'questionnaire' && step.warnWhenSevere ? await settledVisit() : null;
  // Next is refused while an item is unanswered, which is then the thing to say.
  const wouldPass = latest && (command.type === 'skip' || missingItems(latest.state, step).length === 0);
  if (wouldPass && severeTotal(latest.plan, latest.state) !== null) awaitingSevere.set(command);
  else await send(command);
}

export function next(visit: VisitStatus, isUnchanged?: boolean): void {
  void pass(visit, { type: 'next', stepIndex: visit.state.stepIndex, isUnchanged });
}

export function skip(visit: VisitStatus): void {
  void pass(visit, { type: 'skip', turn: turnOf(visit.state) });
}

export function move({ state }: VisitStatus, type: 'resume' | 'repeat'): void {
  void send({ type, turn: turnOf(state) });
}
