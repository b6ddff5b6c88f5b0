// What the editor starts from when something is added.
import { term } from '../../../src-shared/messages/message.ts';
import { BASELINE_PHASE, UNNAMED } from '../../../src-shared/study/editing/keys.ts';
import type { WrittenStep } from '../../../src-shared/study/protocol/protocol-schema.ts';
import type { Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import { BUILT_IN, RATING } from '../../../src-shared/study/questionnaires/built-in.ts';
import type { Item, Questionnaire } from '../../../src-shared/study/questionnaires/questionnaire.ts';
import { t } from '../../i18n.ts';
import type { Entry } from './describe.ts';

export interface StepOffer {
  title: string;
  text: string;
  step: Entry;
  /** Whether it may be part of each situation. */
  fitsGroup?: boolean;
}

// A new step's title is in English, as in the built-in protocols: the keys that labels and exports use are made from it.
const form = UNNAMED;
const timed = { kind: 'timed', name: UNNAMED, durationSec: 60, instruction: '' } as const;
const consent: WrittenStep = { kind: 'consent', title: 'Consent', form };
const ready: WrittenStep = {
  kind: 'ready',
  title: 'Get ready',
  instruction: t('Ask the participant to sit still and comfortably.'),
};

/** Built-in questionnaires have long titles. */
export const STEP_TITLES: Partial<Record<string, string>> = Object.fromEntries(
  BUILT_IN.map(({ scale, stepTitle, shortTitle }) => [scale.id, stepTitle ?? shortTitle]),
);

const rating: WrittenStep = {
  kind: 'questionnaire',
  title: RATING.title,
  form,
  questionnaire: RATING.scale.id,
};

export const STEP_OFFERS: StepOffer[] = [
  {
    title: t('Timed step'),
    text: t('Records for a set time: rest, a task, a recitation.'),
    step: { ...timed, title: '' },
    fitsGroup: true,
  },
  {
    title: t('Questionnaire'),
    text: t('{titles}, or one that you add below the steps.', {
      titles: [...new Set(BUILT_IN.map(({ shortTitle }) => t(term(shortTitle))))].join(', '),
    }),
    step: rating,
    fitsGroup: true,
  },
  { title: t('Instruction'), text: t('Waits until the therapist goes on.'), step: ready, fitsGroup: true },
  {
    title: t('Note'),
    text: t('The therapist writes freely.'),
    step: { kind: 'note', title: 'Debriefing', form, instruction: '' },
    fitsGroup: true,
  },
  {
    title: t('Situations'),
    text: t('The same steps for each of several situations.'),
    step: {
      kind: 'each-situation',
      steps: [
        {
          ...timed,
          title: 'Recitation',
          durationSec: 15,
          instruction: t('Read aloud, slowly.'),
          showPrompt: true,
        },
        rating,
      ],
    },
  },
  {
    title: t('Exposure'),
    text: t('Open-ended, from the participant’s own ladder, with ratings as it runs.'),
    step: { kind: 'exposure', title: 'Exposure', form, durationSec: 900, askEverySec: 120 },
  },
  {
    title: t('Paced breathing'),
    text: t('A pacer, with the heart or alpha as feedback.'),
    step: {
      kind: 'breathing',
      title: 'Paced breathing',
      form,
      durationSec: 300,
      breathsPerMin: 6,
      feedback: 'heart',
    },
  },
  {
    title: t('Resting baseline'),
    text: t('What later phases are compared with.'),
    step: { ...timed, title: 'Baseline', name: BASELINE_PHASE, durationSec: 30 },
  },
  {
    title: t('Arithmetic block'),
    text: t('Practice, control or stress.'),
    step: { ...timed, title: 'Practice', arithmetic: { mode: 'practice' } },
  },
  {
    title: t('Disclosure'),
    text: t('Needed after a stress block, whose comparison is fictitious.'),
    step: { kind: 'disclosure', title: 'Disclosure', form },
  },
  { title: t('Consent'), text: t('It always comes first.'), step: consent },
  {
    title: t('Demographics'),
    text: t('Age, gender, education and income.'),
    step: { kind: 'demographics', title: 'Demographics', form },
  },
  {
    title: t('Most distressing'),
    text: t('The participant chooses among the situations.'),
    step: { kind: 'situation-choice', title: 'Most distressing', form },
  },
];

export const BLANK_PROTOCOL: Protocol = {
  id: UNNAMED,
  title: '',
  description: '',
  situations: [],
  steps: [consent, ready, { ...timed, title: 'Rest' }],
};

/** A later item must be able to name it before it has a title. */
export function blankItem(): Item {
  return { id: `${UNNAMED}${crypto.randomUUID()}`, title: '' };
}

/** Steps must be able to name it before it has a title. */
export function blankQuestionnaire(): Questionnaire {
  return {
    id: `${UNNAMED}${crypto.randomUUID()}`,
    title: '',
    respondent: 'participant',
    min: 1,
    max: 5,
    items: [blankItem()],
    scoring: 'sum',
  };
}
