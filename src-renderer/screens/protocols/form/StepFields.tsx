import { useState, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { BASELINE_PHASE, UNNAMED } from '../../../../src-shared/study/editing/keys.ts';
import {
  ARITHMETIC_LEVELS,
  type ArithmeticTask,
  type WrittenStep,
} from '../../../../src-shared/study/protocol/protocol-schema.ts';
import type { Protocol } from '../../../../src-shared/study/protocol/protocol.ts';
import { INTERVIEW, KEPT_FORMS } from '../../../../src-shared/study/questionnaires/built-in.ts';
import { t } from '../../../i18n.ts';
import { BreathingOptions } from '../../record/BreathingOptions.tsx';
import { STEP_TITLES } from '../blanks.ts';
import { questionnairesOf, questionnaireTitle, taskTitle } from '../describe.ts';
import { optionalText, part, type Bound } from './bound.ts';
import { Fault, MediaInput, NumberInput, PickInput, TextInput, Tick } from './fields.tsx';

type Written<Kind> = Extract<WrittenStep, { kind: Kind }>;

interface Props<Step> {
  bound: Bound<Step>;
  draft: Protocol;
  /** The same step with its keys. */
  keyed: Step;
  isInGroup: boolean;
}

const TASKS: ArithmeticTask[] = [
  { mode: 'practice' },
  ...(['control', 'stress'] as const).flatMap((mode) => ARITHMETIC_LEVELS.map((level) => ({ mode, level }))),
];

/** A built-in title is shown in the window's language, and stays in English until it is typed over. */
function StepTitle({ bound, hint }: { bound: Bound<string>; hint?: string }): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const set = (text: string): void => {
    setTyped(text);
    bound.set(text);
  };
  const value = bound.value === typed ? typed : t(term(bound.value));
  return <TextInput label={t('Step title')} hint={hint} bound={{ ...bound, value, set }} />;
}

function Texts({
  bound: step,
  hint,
}: {
  bound: Bound<Written<'ready' | 'timed'>>;
  hint?: string;
}): ReactNode {
  return (
    <div className="field-row">
      <TextInput label={t('Text for the therapist')} lines={2} bound={part(step, 'instruction')} />
      {!('arithmetic' in step.value) && (
        <TextInput
          label={t('Text for the participant')}
          lines={2}
          hint={hint}
          bound={optionalText(part(step, 'participantText'))}
        />
      )}
    </div>
  );
}

function TimedFields({ bound, keyed, isInGroup }: Props<Written<'timed'>>): ReactNode {
  const step = bound.value;
  const { arithmetic } = step;
  // Another task is another phase. A title that only names the task follows it.
  const task: Bound<string | undefined> = {
    path: `${bound.path}.arithmetic`,
    value: arithmetic && taskTitle(arithmetic),
    set: (title) =>
      bound.set({
        ...step,
        name: UNNAMED,
        title: step.title === task.value ? title! : step.title,
        arithmetic: TASKS.find((one) => taskTitle(one) === title),
      }),
  };
  const isBaseline: Bound<boolean | undefined> = {
    path: `${bound.path}.name`,
    value: step.name === BASELINE_PHASE,
    set: (is) => bound.set({ ...step, name: is ? BASELINE_PHASE : UNNAMED }),
  };
  return (
    <>
      <div className="field-row">
        <StepTitle
          hint={step.title && t('Exports call this phase "{name}".', { name: keyed.name })}
          bound={part(bound, 'title')}
        />
        <NumberInput label={t('Seconds')} bound={part(bound, 'durationSec')} />
        {!isInGroup && <NumberInput label={t('Times')} placeholder="1" bound={part(bound, 'repeats')} />}
        {arithmetic ? (
          <PickInput
            label={t('Arithmetic')}
            bound={task}
            options={TASKS.map((one) => [taskTitle(one), t(term(taskTitle(one)))])}
          />
        ) : (
          <TextInput
            label={t('Condition')}
            placeholder={t('None')}
            hint={t('A class that a model can learn, such as “eyes open”.')}
            bound={optionalText(part(bound, 'condition'))}
          />
        )}
      </div>
      <Texts bound={bound} hint={t('Without a text, their screen shows a cross.')} />
      {!arithmetic && <MediaInput bound={part(bound, 'media')} />}
      {isInGroup && (
        <Tick label={t('Show the situation’s prompt to the therapist')} bound={part(bound, 'showPrompt')} />
      )}
      {isInGroup || arithmetic ? (
        <Fault path={isBaseline.path} />
      ) : (
        <Tick label={t('This is the resting baseline, which a session can leave out')} bound={isBaseline} />
      )}
    </>
  );
}

function QuestionnaireFields({ bound, draft, keyed, isInGroup }: Props<Written<'questionnaire'>>): ReactNode {
  const step = bound.value;
  const scales = questionnairesOf(draft);
  const titleFor = (id: string): string | undefined =>
    STEP_TITLES[id] ?? scales.find((one) => one.id === id)?.title;
  // Other questions are another form. A title that only names the questionnaire follows it.
  const choose = (id: string): void =>
    bound.set({
      kind: step.kind,
      title: step.title === titleFor(step.questionnaire) ? titleFor(id)! : step.title,
      form: UNNAMED,
      questionnaire: id,
    });
  const earlier = draft.steps.slice(
    0,
    isInGroup ? draft.steps.findIndex(({ kind }) => kind === 'each-situation') : draft.steps.indexOf(step),
  );
  const hasEarlier = earlier.some(
    (one) => one.kind === step.kind && one.questionnaire === step.questionnaire,
  );
  const role = KEPT_FORMS.find(({ form }) => form === keyed.form);
  const startFrom = part(bound, 'startFrom');
  return (
    <>
      <div className="field-row">
        <StepTitle bound={part(bound, 'title')} />
        <PickInput
          label={t('Questionnaire')}
          hint={role && t(term(role.note))}
          bound={{ ...part(bound, 'questionnaire'), set: choose }}
          options={scales.map((one) => [one.id, questionnaireTitle(one)])}
        />
      </div>
      {(hasEarlier || step.startFrom) && (
        <Tick
          label={t('Start from the answers that were given earlier')}
          bound={{
            path: startFrom.path,
            value: Boolean(startFrom.value),
            set: (is) => startFrom.set(is ? UNNAMED : undefined),
          }}
        />
      )}
      {step.questionnaire === INTERVIEW.scale.id && (
        <Tick label={t('Ask before going on if the total is severe')} bound={part(bound, 'warnWhenSevere')} />
      )}
    </>
  );
}

function BreathingFields({ bound }: { bound: Bound<Written<'breathing'>> }): ReactNode {
  return (
    <BreathingOptions value={bound.value} onChange={(changed) => bound.set({ ...bound.value, ...changed })} />
  );
}

export function StepFields(props: Props<WrittenStep>): ReactNode {
  const as = <Kind,>(): Props<Written<Kind>> => props as unknown as Props<Written<Kind>>;
  const { kind } = props.bound.value;
  if (kind === 'timed') return <TimedFields {...as<typeof kind>()} />;
  if (kind === 'questionnaire') return <QuestionnaireFields {...as<typeof kind>()} />;
  return (
    <>
      <div className="field-row">
        <StepTitle bound={part(props.bound, 'title')} />
        {kind === 'free' && (
          <NumberInput
            label={t('Seconds')}
            placeholder={t('No limit')}
            bound={part(as<typeof kind>().bound, 'durationSec')}
          />
        )}
        {kind === 'exposure' && (
          <>
            <NumberInput label={t('Planned seconds')} bound={part(as<typeof kind>().bound, 'durationSec')} />
            <NumberInput
              label={t('Seconds between ratings')}
              bound={part(as<typeof kind>().bound, 'askEverySec')}
            />
          </>
        )}
        {kind === 'breathing' && (
          <NumberInput label={t('Seconds')} bound={part(as<typeof kind>().bound, 'durationSec')} />
        )}
      </div>
      {kind === 'ready' && <Texts bound={as<typeof kind>().bound} />}
      {kind === 'breathing' && <BreathingFields bound={as<typeof kind>().bound} />}
      {kind === 'ready' && (
        <Tick
          label={t('Show the notes and homework of the last exposure session')}
          bound={part(as<typeof kind>().bound, 'showsLastVisit')}
        />
      )}
      {kind === 'note' && !props.isInGroup && (
        <Tick
          label={t('It is homework, and goes on the handout')}
          bound={part(as<typeof kind>().bound, 'isHomework')}
        />
      )}
      {kind === 'note' && (
        <TextInput
          label={t('Text for the therapist')}
          lines={2}
          bound={part(as<typeof kind>().bound, 'instruction')}
        />
      )}
    </>
  );
}
