// Short visits under each protocol, run on the real engine. Their signal is a 10 Hz sine over a little noise.
import { seededRandom } from '../../src-shared/random.ts';
import { protocolSchema } from '../../src-shared/study/protocol/protocol-schema.ts';
import { ARITHMETIC_STRESS, RESTING_TRAIT, withOptions } from '../../src-shared/study/protocol/protocol.ts';
import { QUESTIONNAIRES } from '../../src-shared/study/questionnaires/built-in.ts';
import { hasEnded, nextEventSample, planOf } from '../../src-shared/study/run/run-state.ts';
import { advanceRun, applyCommand, startRun } from '../../src-shared/study/run/run.ts';
import { scriptedCommands, scriptedSolution } from '../../src-shared/study/run/scripted-answers.ts';
import { UNREVIEWED } from '../../src-shared/study/session/reviewing.ts';
import { wave } from './exported.js';

const RATE_HZ = 256;
const CHANNELS = ['TP9', 'AF7', 'AF8', 'TP10'];

function visit(protocol, script, changes) {
  const plan = planOf(protocol, RATE_HZ);
  const [phases, annotations] = [[], []];
  let [{ state }, sample] = [startRun(plan), 0];
  const take = (transition) => {
    state = transition.state;
    phases.push(...transition.phases);
    annotations.push(...transition.annotations);
  };
  while (!hasEnded(state)) {
    const [next, solution] = [nextEventSample(plan, state), scriptedSolution(plan, state, script)];
    if (next === null)
      for (const command of scriptedCommands(plan, state, script))
        take(applyCommand(plan, state, command, sample));
    else if (solution && solution.sample < next)
      take(applyCommand(plan, state, solution.command, (sample = solution.sample)));
    else take(advanceRun(plan, state, (sample = next)));
  }
  const random = seededRandom(1);
  const stressFrom = phases.find(({ name }) => name.startsWith('stress'))?.startSample ?? Infinity;
  const valueAt = (i) =>
    (i < stressFrom ? 20 : 10) * Math.sin((2 * Math.PI * 10 * i) / RATE_HZ) + 4 * random();
  return {
    id: 1,
    participant: 'P01',
    protocol,
    status: 'complete',
    dataKind: 'simulated',
    source: 'Test',
    preprocessed: false,
    startedAt: '2026-03-01T09:00:00.000Z',
    channels: CHANNELS,
    sampleRateHz: RATE_HZ,
    sampleCount: sample,
    samples: CHANNELS.map(() => wave(sample, valueAt)),
    phases,
    gaps: [],
    annotations,
    responses: state.responses,
    review: UNREVIEWED,
    ...changes,
  };
}

const shortened = (protocol) => ({
  ...protocol,
  steps: protocol.steps.map((step) => (step.kind === 'timed' ? { ...step, durationSec: 10 } : step)),
});

/** The first items get the points. */
export function traitVisit(total, changes) {
  const staiTrait = QUESTIONNAIRES['stai-y2'].items.map(({ reversed }, index) => {
    const points = 1 + Math.max(0, Math.min(3, total - 20 - 3 * index));
    return reversed ? 5 - points : points;
  });
  return visit(shortened(RESTING_TRAIT), { staiTrait, demographics: { age: 37, gender: 'Woman' } }, changes);
}

export function arithmeticVisit(changes) {
  const blocks = { order: 'control-first', blockSec: 10, levels: [1] };
  const protocol = withOptions(ARITHMETIC_STRESS, { baseline: true, situations: [], blocks, seed: 7 });
  return visit(shortened(protocol), { arithmetic: { responseSec: 1.5, right: [true, false] } }, changes);
}

const timed = (name, title, condition) => ({
  kind: 'timed',
  name,
  title,
  durationSec: 8,
  instruction: '',
  condition,
});

const OWN = protocolSchema.parse({
  id: 'music',
  title: 'Music and worry',
  description: 'Two pieces, twice, in a random order.',
  seed: 5,
  situations: ['Slow', 'Fast'].map((title) => ({ title, prompt: 'Écoutez.' })),
  questionnaires: [
    {
      id: 'worry',
      title: 'Worry scale',
      respondent: 'participant',
      min: 0,
      max: 4,
      scoring: 'mean',
      items: [
        { id: 'a', title: 'My heart races', subscale: 'body' },
        {
          id: 'b',
          title: 'I keep going over the same thoughts, even when I try to think of something else',
          subscale: 'mind',
        },
        { id: 'c', title: 'I feel at ease', subscale: 'mind', reversed: true },
      ],
      cutoffs: [
        { from: 0, label: 'usual' },
        { from: 2.5, label: 'raised' },
      ],
    },
  ],
  steps: [
    { kind: 'questionnaire', form: 'worry', title: 'Worry', questionnaire: 'worry' },
    { ...timed('rest', 'Rest', 'quiet'), repeats: 2 },
    {
      kind: 'each-situation',
      repeats: 2,
      order: 'random',
      steps: [
        timed('listen', 'Listen', 'music'),
        { kind: 'questionnaire', form: 'afterPiece', title: 'After the piece', questionnaire: 'worry' },
      ],
    },
  ],
});

export function ownVisit(changes) {
  return visit(OWN, { worry: [1, 4, 1], afterPiece: [0, 1, 2, 3].map((points) => [points, 1, 4]) }, changes);
}
