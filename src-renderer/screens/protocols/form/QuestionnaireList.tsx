import type { ReactNode } from 'react';
import { writtenSteps } from '../../../../src-shared/study/editing/keys.ts';
import type { Protocol } from '../../../../src-shared/study/protocol/protocol.ts';
import {
  scoreRangeOf,
  type Questionnaire,
} from '../../../../src-shared/study/questionnaires/questionnaire.ts';
import { t } from '../../../i18n.ts';
import { blankQuestionnaire } from '../blanks.ts';
import { questionnaireTitle, respondentText } from '../describe.ts';
import { ItemList, ScaleFields } from './ItemList.tsx';
import { addButton, Fold, List } from './List.tsx';
import { optionalText, part, withDefault, type Bound } from './bound.ts';
import { NumberInput, PickInput, TextInput } from './fields.tsx';

type Props = { bound: Bound<Questionnaire> };

function Scoring({ bound }: Props): ReactNode {
  const { scoring, cutoffs = [] } = bound.value;
  const [min, max] = scoreRangeOf(bound.value);
  return (
    <>
      <h3>{t('Scoring')}</h3>
      <div className="field-row narrow">
        <PickInput
          label={t('Score')}
          hint={
            scoring === 'none' || !Number.isFinite(max - min)
              ? undefined
              : t('It runs from {min} to {max}.', { min, max })
          }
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
      <h3>{t('Scale')}</h3>
      <ScaleFields bound={bound} />
      <ItemList bound={bound} />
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
