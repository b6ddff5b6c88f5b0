// The protocol as a pure state machine. Its only clock is the sample count.
import { UserError } from '../../errors.ts';
import { countOf, say, term, type Message } from '../../messages/message.ts';
import { isExposure, type Step } from '../protocol/protocol.ts';
import { askedItems } from '../questionnaires/answers.ts';
import { INTERVIEW } from '../questionnaires/built-in.ts';
import { eventAt, EVENTS, STEP_EVENTS } from '../session/events.ts';
import { SERIES } from '../session/exposures.ts';
import type { Annotation, Phase, Response } from '../session/session.ts';
import { problemMarker, type ProblemResult } from './arithmetic/results.ts';
import {
  beginBlock,
  conclude,
  resultOf,
  showNext,
  UNSTARTED,
  type TaskClock,
  type TaskState,
} from './arithmetic/task.ts';
import { acceptsAnswer, type Command } from './commands.ts';
import { askedInTurn, beginExposure, commanded, rungAnswers, type Changed } from './exposure.ts';
import {
  attemptOf,
  givenAnswers,
  hasEnded,
  isFilled,
  isUntouched,
  missingItems,
  needsSignal,
  nextEventSample,
  phaseEndSample,
  repeatTarget,
  severeTotal,
  shownAnswers,
  skipTarget,
  turnOf,
  windDownTarget,
  type RunPlan,
  type RunState,
} from './run-state.ts';

/** The new state, and the records that the change leaves. */
export interface Transition {
  state: RunState;
  phases: Phase[];
  responses: Response[];
  annotations: Annotation[];
}

export function startRun(plan: RunPlan): Transition {
  const blank: RunState = {
    stepIndex: 0,
    status: 'active',
    signalStarted: false,
    phaseStartSample: null,
    attempts: {},
    responses: [],
  };
  const change = new Change(plan, blank, 0);
  change.enter(0, 'active');
  return change.result;
}

/** Ends every timed step that is over by `sample`, each on its exact last sample. */
export function advanceRun(plan: RunPlan, state: RunState, sample: number): Transition {
  const change = new Change(plan, state, sample);
  change.catchUp();
  return change.result;
}

/** Applies a command at `sample`. A command that is not possible now is refused and changes nothing. */
export function applyCommand(plan: RunPlan, state: RunState, command: Command, sample: number): Transition {
  const change = new Change(plan, state, sample);
  change.catchUp();
  change.apply(command);
  // An exposure asks for a rating as it begins.
  change.catchUp();
  return change.result;
}

/** Keeps what the pacer shows from `sample` on. */
export function showFeedback(
  plan: RunPlan,
  state: RunState,
  value: number | null,
  sample: number,
): Transition {
  const change = new Change(plan, state, sample);
  change.show(value);
  return change.result;
}

function formOf(step: Step): string | undefined {
  return step.kind === 'timed' ? (step.exposure ?? step.pacer)?.form : 'form' in step ? step.form : undefined;
}

/** One transition while it is being worked out, on a copy of the state. */
class Change {
  readonly result: Transition;
  readonly #plan: RunPlan;
  readonly #state: RunState;
  #sample: number;

  constructor(plan: RunPlan, state: RunState, sample: number) {
    this.#plan = plan;
    this.#state = { ...state, attempts: { ...state.attempts } };
    this.#sample = sample;
    this.result = { state: this.#state, phases: [], responses: [], annotations: [] };
  }

  get #step(): Step {
    return this.#plan.steps[this.#state.stepIndex];
  }

  get #task(): TaskState {
    return this.#state.task ?? UNSTARTED;
  }

  /** Null outside an arithmetic block. */
  get #clock(): TaskClock | null {
    const { sampleRateHz, seed } = this.#plan;
    const task = this.#step.kind === 'timed' && this.#step.arithmetic;
    return task ? { task, sample: this.#sample, sampleRateHz, seed } : null;
  }

  catchUp(): void {
    const now = this.#sample;
    for (;;) {
      const next = nextEventSample(this.#plan, this.#state);
      if (next === null || next > now) break;
      this.#sample = next;
      if (next === phaseEndSample(this.#plan, this.#state)) {
        this.#closePhase(true);
        this.#finishStep('active');
      } else if (isExposure(this.#step))
        this.#changeExposure(
          askedInTurn(this.#state.exposure!, this.#step.exposure.askEverySec * this.#plan.sampleRateHz),
        );
      else if (this.#task.shown?.outcome) this.#state.task = showNext(this.#task, this.#clock!);
      else this.#conclude(null);
    }
    this.#sample = now;
  }

  apply(command: Command): void {
    if (hasEnded(this.#state)) throw new UserError(say`This session has already ended.`);
    const isLate =
      ('stepIndex' in command && command.stepIndex !== this.#state.stepIndex) ||
      ('turn' in command && command.turn !== undefined && command.turn !== turnOf(this.#state));
    if (isLate) throw new UserError(say`The protocol has already moved on from that step.`);
    switch (command.type) {
      case 'answer':
        if (!acceptsAnswer(this.#plan, this.#step, command.item, command.value)) {
          throw new UserError(
            say`${term(this.#step.title)} has no answer "${command.value}" for "${command.item}".`,
          );
        }
        return this.#answer(command.item, command.value);
      case 'next':
        return this.#next(command);
      // A key that comes too late, or twice, is no fault of the participant's, and must not answer the next problem.
      case 'solve':
        if (this.#task.shown?.number === command.problem && !this.#task.shown.outcome)
          this.#conclude(command.value);
        return;
      case 'mark':
        if (!this.#state.signalStarted)
          throw new UserError(say`Markers can be set once the recording has started.`);
        return void this.result.annotations.push({
          startSample: this.#sample,
          sampleCount: 0,
          text: command.text,
          kind: 'marker',
        });
      case 'choose':
        if (this.#step.kind !== 'exposure-plan') this.#refuse();
        // What they expected was of another rung.
        if (this.#state.rung?.id !== command.rung.id && 'expected' in givenAnswers(this.#state, this.#step))
          this.#answer('expected', '');
        this.#state.rung = command.rung;
        return;
      case 'rate':
      case 'ask':
      case 'extend':
      case 'turn-to':
        if (!isExposure(this.#step)) this.#refuse();
        return this.#changeExposure(commanded(this.#state.exposure!, command, this.#state.rung!));
      case 'halt':
        if (this.#state.isHalted) return;
        this.#pause(EVENTS.halted);
        this.#state.isHalted = true;
        return;
      case 'pause':
        return this.#pause(EVENTS.paused);
      case 'resume':
        return this.#resume();
      case 'skip':
        return this.#skip(command.despiteSevere === true);
      case 'repeat':
        return this.#repeat();
      case 'wind-down':
        return this.#windDown();
      case 'stop':
        this.#closePhase(false);
        this.#state.status = this.#step.kind === 'free' ? 'complete' : 'stopped';
    }
  }

  /** `timedStatus` says whether a timed step starts at once or waits. While held, everything waits. */
  enter(index: number, timedStatus: 'active' | 'paused'): void {
    const { steps } = this.#plan;
    const state = this.#state;
    if (index >= steps.length) {
      state.status = 'complete';
      return;
    }
    const step = steps[index];
    state.stepIndex = index;
    if (isExposure(step)) state.exposure = beginExposure(step.durationSec);
    if (!state.isHeld) delete state.isHalted;
    if (steps[index - 1]?.unit !== step.unit)
      state.attempts[step.unit] = (state.attempts[step.unit] ?? 0) + 1;
    state.status = state.isHeld ? 'paused' : needsSignal(step) ? timedStatus : 'active';
    this.#openPhase();
  }

  #finishStep(timedStatus: 'active' | 'paused'): void {
    const { stepIndex, doneUnits = [] } = this.#state;
    const { unit } = this.#step;
    // After one exposure, doing without another is no skip.
    const isDone = isExposure(this.#step) || this.#plan.steps[stepIndex + 1]?.unit !== unit;
    if (isDone && !doneUnits.includes(unit)) this.#state.doneUnits = [...doneUnits, unit];
    this.enter(stepIndex + 1, timedStatus);
  }

  #next({ despiteSevere, isUnchanged }: Extract<Command, { type: 'next' }>): void {
    const step = this.#step;
    // The therapist ends an exposure, also during a pause. No stressor follows.
    if (isExposure(step)) {
      this.#closePhase(true);
      this.#state.isHeld = false;
      return this.#finishStep('active');
    }
    if (this.#state.status === 'paused')
      throw new UserError(say`The protocol is paused. Resume it to go on.`);
    if (needsSignal(step)) throw new UserError(say`${term(step.title)} is still running.`);
    const given = givenAnswers(this.#state, step);
    if (step.kind === 'exposure-plan') this.#keepRung();
    if (step.kind === 'consent' && given.given !== 1)
      throw new UserError(say`Record consent before going on.`);
    if (step.kind === 'disclosure' && this.#state.wasMisled && given.given !== 1)
      throw new UserError(say`Tell the participant that the comparison was fictitious before going on.`);
    if (step.kind === 'questionnaire') {
      const shown = shownAnswers(this.#state, step);
      const { items } = step.scale;
      const missing = missingItems(this.#state, step);
      if (missing.length > 0) {
        throw new UserError(
          say`${countOf(missing.length, 'item is', 'items are')} unanswered, starting with ${term(missing[0].title)}.`,
        );
      }
      // A form that nobody touched is not a measurement.
      const isUnrated = isUntouched(this.#state, step) && !isUnchanged;
      this.#passSevere(despiteSevere === true);
      if (isUnrated) {
        this.#annotate(STEP_EVENTS.unrated(step));
        return this.enter(this.#state.stepIndex + 1, 'active');
      }
      // Stored only now, so that a form which is skipped or stopped does not look complete.
      const asked = askedItems(step.scale, shown);
      for (const { id } of asked)
        if (given[id] === undefined && shown[id] !== undefined) this.#answer(id, shown[id], true);
      // What depends on an answer that was changed afterwards no longer applies.
      for (const item of items)
        if (!asked.includes(item) && given[item.id] !== undefined) this.#answer(item.id, '');
    }
    this.#finishStep('active');
  }

  #keepRung(): void {
    const { rung } = this.#state;
    if (!rung) throw new UserError(say`Choose a situation from the ladder first.`);
    for (const [item, value] of rungAnswers(rung)) this.#answer(item, value);
    if (!('expected' in givenAnswers(this.#state, this.#step))) this.#answer('expected', rung.expected, true);
  }

  #changeExposure([exposure, item, value]: Changed): void {
    this.#state.exposure = exposure;
    if (item !== undefined) this.#answer(item, value!);
  }

  /** Stores the pacer's feedback. Null freezes it at its last value. */
  show(value: number | null): void {
    const { responses, feedback } = this.#state;
    const number = responses.filter(({ form }) => form === formOf(this.#step)).length + 1;
    if (value !== null) this.#answer(`${SERIES.shown}${number}`, value);
    else if (!feedback?.isFrozen) this.#answer(`frozen-${number}`, 1);
    this.#state.feedback = { value: value ?? feedback?.value ?? null, isFrozen: value === null };
  }

  #passSevere(isConfirmed: boolean): void {
    const total = severeTotal(this.#plan, this.#state);
    if (total === null) return;
    if (!isConfirmed)
      throw new UserError(
        say`A ${INTERVIEW.shortTitle} total of ${total} is severe. Confirm before going on.`,
      );
    this.#answer('continued-despite-severe', 1);
  }

  #pause(event: Message): void {
    if (this.#step.kind === 'free')
      throw new UserError(say`A free recording cannot be paused. Set a marker, or stop it.`);
    if (this.#state.isHeld) return;
    this.#leavePhase();
    this.#annotate(event);
    this.#state.status = 'paused';
    this.#state.isHeld = true;
  }

  /** A timed step starts again from its beginning, so that a whole phase is one unbroken stretch. An exposure goes on. */
  #resume(): void {
    if (this.#state.status !== 'paused') return;
    this.#state.status = 'active';
    this.#state.isHeld = false;
    delete this.#state.isHalted;
    this.#annotate(EVENTS.resumed);
    this.#openPhase();
  }

  /**
   * The next timed step waits, so that a participant in distress is not led straight on. What was done to its end, now
   * or in an earlier attempt, is kept and so is not noted as skipped.
   */
  #skip(despiteSevere: boolean): void {
    const target = this.#possible(skipTarget(this.#plan, this.#state));
    const step = this.#step;
    const isAtEnd = target === this.#state.stepIndex + 1 && isFilled(this.#state, step);
    this.#passSevere(despiteSevere);
    if (isAtEnd) return this.#finishStep('paused');
    this.#closePhase(false);
    if (!this.#state.doneUnits?.includes(step.unit)) this.#annotate(STEP_EVENTS.skipped(step));
    this.enter(target, 'paused');
  }

  /** A stressor never starts by going back. */
  #repeat(): void {
    const target = this.#possible(repeatTarget(this.#plan, this.#state));
    const step = this.#plan.steps[target];
    const startsAtOnce = step.unit === this.#step.unit && this.#state.status === 'active';
    this.#leavePhase();
    this.#annotate(STEP_EVENTS.repeated(step));
    this.enter(target, startsAtOnce ? 'active' : 'paused');
  }

  /** No stressor is left afterwards, so the closing forms open also after a pause. */
  #windDown(): void {
    const target = this.#possible(windDownTarget(this.#plan, this.#state));
    this.#leavePhase();
    this.#annotate(this.#state.task ? EVENTS.blocksEnded : EVENTS.situationsEnded);
    this.#state.isHeld = false;
    this.enter(target, 'paused');
  }

  #possible(target: number | null): number {
    return target ?? this.#refuse();
  }

  #refuse(): never {
    throw new UserError(say`That is not possible during ${term(this.#step.title)}.`);
  }

  #openPhase(): void {
    if (this.#state.status !== 'active' || !needsSignal(this.#step)) return;
    this.#state.signalStarted = true;
    this.#state.phaseStartSample = this.#sample;
    delete this.#state.feedback;
    const clock = this.#clock;
    if (clock) this.#state.task = beginBlock(this.#task, clock);
    if (clock?.task.mode === 'stress') this.#state.wasMisled = true;
  }

  #conclude(given: number | null): void {
    const [task, result] = conclude(this.#task, this.#task.shown!, given, this.#clock!);
    this.#state.task = task;
    this.#keepProblem(result);
  }

  #keepProblem(result: ProblemResult): void {
    this.result.annotations.push(problemMarker(result, this.#plan.sampleRateHz));
  }

  /** An exposure has no set length, so leaving it cuts nothing short. */
  #leavePhase(): void {
    this.#closePhase(isExposure(this.#step));
  }

  #closePhase(complete: boolean): void {
    const step = this.#step;
    const startSample = this.#state.phaseStartSample;
    this.#state.phaseStartSample = null;
    const { shown } = this.#task;
    if (shown && !shown.outcome && shown.startSample < this.#sample)
      this.#keepProblem(resultOf(shown, 'cut', null, this.#clock!));
    if (shown) this.#state.task = { ...this.#task, shown: null };
    if (step.kind !== 'timed' || startSample === null || startSample === this.#sample) return;
    const { exposure } = this.#state;
    if (step.exposure)
      this.#state.exposure = {
        ...exposure!,
        doneSamples: exposure!.doneSamples + this.#sample - startSample,
      };
    const attempt = attemptOf(this.#state, step);
    this.result.phases.push({
      name: step.name,
      trial: step.trial,
      attempt,
      startSample,
      sampleCount: this.#sample - startSample,
      complete,
    });
  }

  #answer(item: string, value: number | string, carried = false): void {
    const step = this.#step;
    const form = formOf(step);
    if (form === undefined) return;
    const state = this.#state;
    const { trial } = step;
    const attempt = attemptOf(state, step);
    const response = {
      form,
      trial,
      attempt,
      item,
      value,
      carried,
      sample: state.signalStarted ? this.#sample : null,
    };
    const isReplaced = (old: Response): boolean =>
      old.form === form && old.trial === trial && old.attempt === attempt && old.item === item;
    state.responses = [...state.responses.filter((old) => !isReplaced(old)), response];
    this.result.responses.push(response);
  }

  #annotate(event: Message): void {
    if (this.#state.signalStarted) this.result.annotations.push(eventAt(this.#sample, event));
  }
}
