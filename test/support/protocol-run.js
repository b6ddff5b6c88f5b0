import { SIX_SITUATIONS } from '../../src-shared/study/protocol/protocol.ts';
import { QUESTIONNAIRES } from '../../src-shared/study/questionnaires/built-in.ts';
import { hasEnded, phaseEndSample, planOf } from '../../src-shared/study/run/run-state.ts';
import { advanceRun, applyCommand, startRun } from '../../src-shared/study/run/run.ts';
import { scriptedCommands } from '../../src-shared/study/run/scripted-answers.ts';
import { UNREVIEWED } from '../../src-shared/study/session/reviewing.ts';

export const HAMA_IDS = QUESTIONNAIRES.hama.items.map(({ id }) => id);

/** Fourteen item answers that add up to `total`. */
export function hamaItems(total) {
  return HAMA_IDS.map((_, index) => Math.max(0, Math.min(4, total - 4 * index)));
}

export const SCRIPT = {
  hamaBefore: hamaItems(14),
  sam: [
    [1, 8],
    [3, 6],
    [5, 5],
    [8, 2],
    [3, 8],
    [2, 7],
  ].map(([valence, arousal]) => ({ valence, arousal })),
  hamaAfter: hamaItems(22),
  mostDistressing: [1, 6],
  debriefing: 'Settled.',
};

/** Drives the state machine and keeps what it records, as the recorder does. */
export class ProtocolRun {
  sample = 0;
  phases = [];
  annotations = [];

  constructor({ protocol = SIX_SITUATIONS, sampleRateHz = 128, script = SCRIPT } = {}) {
    this.protocol = protocol;
    this.script = script;
    this.plan = planOf(protocol, sampleRateHz, 26);
    this.#take(startRun(this.plan));
  }

  get step() {
    return this.plan.steps[this.state.stepIndex];
  }

  get session() {
    const { protocol, phases, annotations } = this;
    return { protocol, phases, annotations, gaps: [], responses: this.state.responses, review: UNREVIEWED };
  }

  wait(sampleCount) {
    this.sample += sampleCount;
    return this.#take(advanceRun(this.plan, this.state, this.sample));
  }

  send(type, fields = {}) {
    const place = type === 'answer' || type === 'next' ? { stepIndex: this.state.stepIndex } : {};
    return this.#take(applyCommand(this.plan, this.state, { type, ...place, ...fields }, this.sample));
  }

  answer(answers) {
    for (const [item, value] of Object.entries(answers)) this.send('answer', { item, value });
    return this;
  }

  /** Does what the current step asks for. */
  finishStep() {
    if (this.state.status === 'paused') this.send('resume');
    const end = phaseEndSample(this.plan, this.state);
    if (end !== null) return this.wait(end - this.sample);
    for (const command of scriptedCommands(this.plan, this.state, this.script))
      this.send(command.type, command);
    return this;
  }

  /** Goes on to the step with this phase name, form or kind. Without one, to the end. */
  goTo(key, trial = null) {
    const isThere = ({ name, form, kind, trial: own }) => (name ?? form ?? kind) === key && own === trial;
    while (!hasEnded(this.state) && !isThere(this.step)) this.finishStep();
    return this;
  }

  #take({ state, phases, annotations }) {
    this.state = state;
    this.phases.push(...phases);
    this.annotations.push(...annotations);
    return this;
  }
}
