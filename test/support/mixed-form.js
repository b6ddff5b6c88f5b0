// A lab's own protocol with every kind of answer.
import { protocolSchema } from '../../src-shared/study/protocol/protocol-schema.ts';

export const MIXED = {
  id: 'day',
  title: 'Your day',
  respondent: 'participant',
  min: 0,
  max: 10,
  scoring: 'sum',
  items: [
    { id: 'tense', title: 'Tense' },
    { id: 'calm', title: 'Calm', reversed: true, answer: { type: 'slider', min: -5, max: 5, step: 0.5 } },
    { id: 'coffee', title: 'Coffee', answer: { type: 'choice', options: ['no', 'yes'] } },
    {
      id: 'cups',
      title: 'Cups',
      answer: { type: 'number', min: 0, unit: 'cups' },
      showIf: { item: 'coffee', is: 'yes' },
    },
    {
      id: 'why',
      title: 'Why so many?',
      answer: { type: 'text' },
      optional: true,
      showIf: { item: 'cups', atLeast: 4 },
    },
  ],
};

const asked = (form, title, questionnaire) => ({ kind: 'questionnaire', form, title, questionnaire });

export const MIXED_PROTOCOL = protocolSchema.parse({
  id: 'mixed',
  title: 'Mixed',
  description: '',
  situations: ['One', 'Two'].map((title) => ({ title, prompt: 'Think.' })),
  questionnaires: [MIXED],
  steps: [
    asked('day', 'Day', 'day'),
    asked('gad7', 'GAD-7', 'gad7'),
    {
      kind: 'each-situation',
      steps: [
        { kind: 'timed', title: 'Recall', name: 'recall', durationSec: 2, instruction: '' },
        asked('distress', 'Distress', 'distress'),
      ],
    },
  ],
});

export function mixedAnswers({ worry = 1, distress = [20, 60], day = {} } = {}) {
  return {
    day: { tense: 10, calm: 2.5, coffee: 'no', ...day },
    gad7: new Array(7).fill(worry),
    distress: distress.map((one) => [one]),
  };
}
