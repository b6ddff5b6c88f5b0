import type { ReactNode } from 'react';
import { range } from '../../../../src-shared/numbers.ts';
import { writtenSteps } from '../../../../src-shared/study/editing/keys.ts';
import { scoreRangeOf } from '../../../../src-shared/study/session/forms.ts';
import type { Protocol } from '../../../../src-shared/study/protocol/protocol.ts';
import type { Questionnaire } from '../../../../src-shared/study/questionnaires/questionnaire.ts';
import { t } from '../../../i18n.ts';
import { BLANK_ITEM, blankQuestionnaire } from '../blanks.ts';
import { questionnaireTitle, respondentText } from '../describe.ts';
import { type Bound, member, optionalText, part, withDefault } from './bound.ts';
import { NumberInput, PickInput, TextInput, Tick } from './fields.tsx';
import { addButton, Fold, List } from './List.tsx';

type Props = { bound: Bound<Questionnaire> };

const POINTS = range(10).map((point) => [point, String(point)] as const);

function Scale({ bound }: Props): ReactNode {
  const { min, max, anchors = [] } = bound.value;
  const points = POINTS.slice(min, max + 1);
  const words = withDefault(part(bound, 'anchors'), []);
  words.value = range(Math.max(points.length, anchors.length)).map((index) => anchors.at(index) ?? '');
  return (
    <>
      <h3>{t('Scale')}</h3>
      <div className="field-row narrow">
        <PickInput label={t('Lowest point')} bound={part(bound, 'min')} options={POINTS} />
        <PickInput label={t('Highest point')} bound={part(bound, 'max')} options={POINTS} />
      </div>
      <div className="anchor-words">
        {points.map(([point], index) => (
          <TextInput
            key={index}
            label={t('Words for {point}', { point })}
            placeholder={t('None')}
            bound={member(words, index)}
          />
        ))}
      </div>
    </>
  );
}

function Items({ bound }: Props): ReactNode {
  return (
    <>
      <h3>{t('Items')}</h3>
      <p className="muted small">
        {t(
          'A reversed item is scored from the other end of the scale. Items with the same subscale get a score of their own.',
        )}
      </p>
      <List
        label={t('Items')}
        bound={part(bound, 'items')}
        nameOf={(_, number) => t('Item {number}', { number })}
        adder={addButton(t('Add an item'), () => BLANK_ITEM)}
      >
        {(item, { number, tools }) => (
          <div className="field-row line item">
            <span className="muted figures">{number}</span>
            <TextInput
              hideLabel
              label={t('Wording')}
              placeholder={t('Wording')}
              bound={part(item, 'title')}
            />
            <TextInput
              hideLabel
              label={t('Subscale')}
              placeholder={t('No subscale')}
              bound={optionalText(part(item, 'subscale'))}
            />
            <Tick label={t('Reversed')} bound={part(item, 'reversed')} />
            {tools}
          </div>
        )}
      </List>
    </>
  );
}

function Scoring({ bound }: Props): ReactNode {
  const { scoring, cutoffs = [] } = bound.value;
  const [min, max] = scoreRangeOf(bound.value);
  return (
    <>
      <h3>{t('Scoring')}</h3>
      <div className="field-row narrow">
        <PickInput
          label={t('Score')}
          hint={scoring === 'none' ? undefined : t('It runs from {min} to {max}.', { min, max })}
          bound={part(bound, 'scoring')}
          options={[
            ['sum', t('Sum of the items')],
            ['mean', t('Mean of the items')],
            ['none', t('No score')],
          ]}
        />
      </div>
      {(scoring !== 'none' || cutoffs.length > 0) && (
        <List
          label={t('Cut-offs')}
          bound={withDefault(part(bound, 'cutoffs'), [])}
          nameOf={(_, number) => t('Cut-off {number}', { number })}
          adder={addButton(t('Add a cut-off'), () => ({
            from: (cutoffs.at(-1)?.from ?? min - 1) + 1,
            label: '',
          }))}
        >
          {(cutoff, { tools }) => (
            <div className="field-row line labelled">
              <NumberInput label={t('From the score')} bound={part(cutoff, 'from')} />
              <TextInput label={t('Name of the band')} bound={part(cutoff, 'label')} />
              {tools}
            </div>
          )}
        </List>
      )}
    </>
  );
}

function Fields({ bound }: Props): ReactNode {
  return (
    <>
      <div className="field-row">
        <TextInput label={t('Questionnaire title')} bound={part(bound, 'title')} />
        <PickInput
          label={t('Who answers')}
          bound={part(bound, 'respondent')}
          options={[
            ['participant', t('The participant')],
            ['clinician', t('The therapist')],
          ]}
        />
      </div>
      <TextInput label={t('Instruction')} lines={2} bound={optionalText(part(bound, 'instruction'))} />
      <Scale bound={bound} />
      <Items bound={bound} />
      <Scoring bound={bound} />
    </>
  );
}

export function QuestionnaireList({ bound }: { bound: Bound<Protocol> }): ReactNode {
  const steps = writtenSteps(bound.value.steps);
  const summaryOf = (one: Questionnaire): string => {
    const isUsed = steps.some((step) => step.kind === 'questionnaire' && step.questionnaire === one.id);
    return [
      t('{count, plural, one {# item} other {# items}}', { count: one.items.length }),
      isUsed ? respondentText(one) : t('No step uses it yet'),
    ].join(' · ');
  };
  return (
    <List
      label={t('Questionnaires')}
      bound={withDefault(part(bound, 'questionnaires'), [])}
      nameOf={questionnaireTitle}
      adder={addButton(t('Add a questionnaire'), blankQuestionnaire)}
    >
      {(one, row) => (
        <Fold path={one.path} row={row} title={questionnaireTitle(one.value)} summary={summaryOf(one.value)}>
          <Fields bound={one} />
        </Fold>
      )}
    </List>
  );
}
