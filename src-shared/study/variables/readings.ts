// The variables that a protocol gives, and how each is read from a session.
import { BODY_MEASURE_IDS, BODY_MEASURES, isOfSkin } from '../../heart/measures.ts';
import { memoised } from '../../memoised.ts';
import { say, term, type Words } from '../../messages/message.ts';
import type { Protocol } from '../protocol/protocol-schema.ts';
import { isExposure, stepsOf, type Step, type StepOf } from '../protocol/protocol.ts';
import {
  askedItems,
  bandOf,
  scoreDecimals,
  subscalesOf,
  totalOf,
  type Answers,
} from '../questionnaires/answers.ts';
import { RATING } from '../questionnaires/built-in.ts';
import {
  answerTypeOf,
  scoredItemsOf,
  scoreRangeOf,
  type AnswerType,
  type Questionnaire,
} from '../questionnaires/questionnaire.ts';
import { performanceIn } from '../run/arithmetic/performance.ts';
import { exposuresOf } from '../session/exposures.ts';
import { LEVELS } from '../session/levels.ts';
import { answersTo, durationSecOf } from '../session/session.ts';
import { blocksOf } from '../session/timed-steps.ts';
import { conditionOf, wasChosenFrom } from '../session/trials.ts';
import { levelAt, type Bands } from './labels.ts';
import { LEVEL_TARGETS, SHOWN_RULE, type LevelTarget } from './targets.ts';
import type { Place, Value, Variable } from './variable.ts';

export interface Reading extends Variable {
  /** `place` is at least as narrow as its scope. */
  read(place: Place, bands: Bands): Value | null | undefined;
}

type Given = Omit<Reading, 'key'> & { key?: string };

function itemTraits(answer: AnswerType): Pick<Variable, 'type' | 'range' | 'levels' | 'unit' | 'hasTerms'> {
  if (answer.type === 'text') return { type: 'text' };
  if (answer.type === 'choice') return { type: 'category', levels: answer.options };
  const { min, max } = answer;
  return {
    type: 'number',
    ...(min !== undefined && max !== undefined && { range: [min, max] }),
    ...(answer.type === 'number' && answer.unit && { unit: answer.unit }),
  };
}

/** A lab can change a questionnaire between visits, and scores of the two versions cannot be compared. */
export function scoringOf(scale: Questionnaire): string {
  return JSON.stringify([
    scale.id,
    scale.scoring,
    scoredItemsOf(scale).map(({ id, min, max, reversed }) => [id, min, max, !reversed]),
  ]);
}

export function scoreKeyOf({ form, trial, scale }: StepOf<'questionnaire'>): string {
  return JSON.stringify([form, trial !== null, scoringOf(scale)]);
}

function questionnaireReadings(step: StepOf<'questionnaire'>): Given[] {
  const { form, trial, title, scale } = step;
  const scope = trial === null ? 'session' : 'trial';
  const group = term(title);
  const answersAt = ({ session, trial: own }: Place): Answers =>
    trial === null
      ? answersTo(session.responses, form)
      : answersTo(session.responses, form, own!.trial, own!.attempt);
  const scoreOf = (id: string, own: Words, subscale?: string): Given => {
    const items = scale.items.filter((item) => !subscale || item.subscale === subscale);
    return {
      id,
      key: scoreKeyOf(step) + (subscale ? JSON.stringify([subscale, items.map((item) => item.id)]) : ''),
      title: own,
      scope,
      group,
      type: 'number',
      source: 'scored',
      range: scoreRangeOf({ ...scale, items }),
      decimals: scoreDecimals(scale),
      isDetail: subscale !== undefined,
      read: (place) => totalOf(scale, answersAt(place), subscale),
    };
  };
  const total = scoreOf(form, group);
  const band: Given = {
    id: `${form}_band`,
    key: JSON.stringify([total.key, scale.cutoffs]),
    title: say`${group}: band`,
    scope,
    group,
    type: 'category',
    source: 'scored',
    levels: scale.cutoffs?.map(({ label }) => label),
    isOrdered: true,
    hasTerms: true,
    read(place) {
      const score = totalOf(scale, answersAt(place));
      return score === null ? null : bandOf(scale, score);
    },
  };
  const scored = scale.scoring === 'none' ? [] : scoredItemsOf(scale).map(({ id }) => id);
  const isRating = form === RATING.form && trial !== null;
  const items = scale.items.map((item): Given => {
    const traits = itemTraits(answerTypeOf(scale, item));
    const id = isRating ? item.id : `${form}_${item.id}`;
    return {
      ...traits,
      id,
      key: JSON.stringify([id, scope, scale.id, traits.type, traits.range, traits.unit]),
      title: isRating ? term(item.title) : say`${group}: ${term(item.title)}`,
      scope,
      group,
      source: 'entered',
      isDetail: scored.includes(item.id) || traits.type === 'text',
      read(place) {
        const answers = answersAt(place);
        // A correction in Review can leave an answer to an item that no longer applies.
        return !item.showIf || askedItems(scale, answers).includes(item) ? answers[item.id] : null;
      },
    };
  });
  return [
    ...(scale.scoring === 'none' ? [] : [total]),
    ...(scale.cutoffs?.length ? [band] : []),
    ...subscalesOf(scale).map((name) =>
      scoreOf(`${form}_${name.replace(/[^\p{L}\p{N}-]+/gu, '-')}`, say`${group}: ${term(name)}`, name),
    ),
    // The item of a one-item questionnaire is left out, because it equals the score.
    ...(scale.items.length === 1 && scored.length === 1 ? [] : items),
  ];
}

const SESSION = say`Session`;
const LABELS = say`Labels`;

/** An exposure that was paused has several phases. Its values are with the first, so that it counts once. */
function exposureReadings({ name: form, title }: StepOf<'timed'>): Given[] {
  const group = term(title);
  const reading = (key: 'expected' | 'likelihood' | 'peak' | 'end', own: Words): Given => ({
    id: `${form}_${key}`,
    title: say`${group}: ${own}`,
    group,
    scope: 'phase',
    type: 'number',
    source: 'entered',
    range: [0, 100],
    read: ({ session, phase }) =>
      exposuresOf(session).find((one) => one.form === form && one.phases[0] === phase)?.[key],
  });
  return [
    reading('expected', say`Expected distress`),
    reading('likelihood', say`Likelihood`),
    reading('peak', say`Peak distress`),
    reading('end', say`Distress at the end`),
  ];
}

function stepReadings(step: Step): Given[] {
  if (isExposure(step)) return exposureReadings(step);
  if (step.kind === 'questionnaire') return questionnaireReadings(step);
  if (step.kind !== 'note' && step.kind !== 'situation-choice') return [];
  const common = {
    id: step.form,
    title: term(step.title),
    group: SESSION,
    source: 'entered',
    isDetail: true,
  } as const;
  if (step.kind === 'situation-choice')
    return [
      {
        ...common,
        scope: 'trial',
        type: 'number',
        range: [0, 1],
        read: ({ session, trial }) => (wasChosenFrom(session) ? Number(trial!.mostDistressing) : null),
      },
    ];
  const isInTrial = step.trial !== null;
  return [
    {
      ...common,
      key: `note ${isInTrial} ${step.form}`,
      scope: isInTrial ? 'trial' : 'session',
      type: 'text',
      read: ({ session, trial }) =>
        (isInTrial
          ? answersTo(session.responses, step.form, trial!.trial, trial!.attempt)
          : answersTo(session.responses, step.form)
        ).note,
    },
  ];
}

function levelReading(target: LevelTarget): Given {
  return {
    id: target.id,
    title: target.kind === 'bands' ? say`${term(target.title)}: level` : term(target.title),
    scope: target.kind === 'bands' ? 'session' : 'trial',
    group: LABELS,
    type: 'category',
    source: 'rule',
    levels: [...LEVELS],
    isOrdered: true,
    hasTerms: true,
    isDetail: target !== SHOWN_RULE,
    read: (place, bands) => levelAt(place, target, bands),
  };
}

const fact = { group: SESSION, source: 'protocol', scope: 'session', isDetail: true } as const;

const FACTS: Given[] = [
  {
    ...fact,
    id: 'protocol',
    title: say`Protocol`,
    type: 'category',
    hasTerms: true,
    read: ({ session }) => session.protocol.title,
  },
  {
    ...fact,
    id: 'fromPaper',
    title: say`From paper`,
    type: 'text',
    read: ({ session }) => session.review.paperForms?.join(' '),
  },
  { ...fact, id: 'date', title: say`Date`, type: 'date', read: ({ session }) => session.startedAt },
  {
    ...fact,
    id: 'durationSec',
    title: say`Length`,
    type: 'number',
    unit: 's',
    source: 'signal',
    read: ({ session }) => durationSecOf(session),
  },
];

const SITUATION: Given = {
  ...fact,
  id: 'situation',
  title: say`Situation`,
  scope: 'trial',
  type: 'category',
  hasTerms: true,
  isDetail: false,
  read: ({ trial }) => trial!.title,
};

const WHOLE: Given = {
  ...fact,
  id: 'complete',
  title: say`Ran to its end`,
  scope: 'phase',
  type: 'number',
  range: [0, 1],
  read: ({ phase }) => Number(phase!.complete),
};

const blocksIn = memoised(blocksOf);

function conditionReading(hasBlocks: boolean): Given {
  return {
    id: 'condition',
    title: say`Condition`,
    scope: hasBlocks ? 'phase' : 'session',
    group: LABELS,
    type: 'category',
    source: 'protocol',
    read: ({ session, phase }) =>
      conditionOf(session) ??
      (hasBlocks ? blocksIn(session).find((one) => one.phase === phase)?.condition : null),
  };
}

const task = {
  group: say`Arithmetic`,
  source: 'scored',
  scope: 'phase',
  type: 'number',
  decimals: 2,
} as const;

const PERFORMANCE: Given[] = [
  {
    ...task,
    id: 'rightShare',
    title: say`Share of right answers`,
    range: [0, 1],
    read: ({ session, phase }) => performanceIn(session, phase!).rightShare,
  },
  {
    ...task,
    id: 'responseSec',
    title: say`Time to an answer`,
    unit: 's',
    read: ({ session, phase }) => performanceIn(session, phase!).meanResponseSec,
  },
];

const BODY = BODY_MEASURE_IDS.map((id): Given => {
  const { title, unit, decimals } = BODY_MEASURES[id];
  return {
    id,
    title,
    unit,
    decimals,
    group: isOfSkin(id) ? say`Skin` : say`Heart`,
    scope: 'phase',
    type: 'number',
    source: 'signal',
    isDetail: !['meanBpm', 'rmssdMs', 'skinLevelUs'].includes(id),
    read: ({ session: { body, phases }, phase }) =>
      (phase ? body?.phases[phases.indexOf(phase)] : body?.whole)?.[id],
  };
});

/** By key. */
export const readingsOf = memoised((protocol: Protocol): ReadonlyMap<string, Reading> => {
  const steps = stepsOf(protocol).filter(({ trial }) => trial === null || trial === 1);
  const timed = steps.filter((step) => step.kind === 'timed');
  const hasTask = timed.some(({ arithmetic }) => arithmetic);
  const { situations } = protocol;
  const all = [
    ...(situations.some(({ title }) => title !== situations[0].title) ? [SITUATION] : []),
    conditionReading(hasTask || timed.some(({ condition }) => condition)),
    ...steps.flatMap(stepReadings),
    ...(hasTask ? PERFORMANCE : []),
    ...BODY,
    ...LEVEL_TARGETS.map(levelReading),
    ...FACTS,
    WHOLE,
  ];
  return new Map(all.map((one) => [one.key ?? one.id, { key: one.id, ...one }]));
});
