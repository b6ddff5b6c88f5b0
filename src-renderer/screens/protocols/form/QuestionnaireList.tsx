import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { range } from '../../../../src-shared/numbers.ts';
import { writtenSteps } from '../../../../src-shared/study/editing/keys.ts';
import type { Protocol } from '../../../../src-shared/study/protocol.ts';
import type { Questionnaire } from '../../../../src-shared/study/questionnaire.ts';
import { countOf } from '../../../../src-shared/text.ts';
import { Button } from '../../../components/Button.tsx';
import { BLANK_ITEM, blankQuestionnaire } from '../blanks.ts';
import { questionnaireTitle, respondentText } from '../describe.ts';
import { type Bound, member, optionalText, part, withDefault } from './bound.ts';
import { NumberInput, PickInput, TextInput, Tick } from './fields.tsx';
import { Fold, List } from './List.tsx';

type Props = { bound: Bound<Questionnaire> };

const POINTS = range(10).map((point) => [point, String(point)] as const);

function Scale({ bound }: Props): ReactNode {
  const { min, max, anchors = [] } = bound.value;
  const points = POINTS.slice(min, max + 1);
  const words = withDefault(part(bound, 'anchors'), []);
  words.value = range(Math.max(points.length, anchors.length)).map((index) => anchors.at(index) ?? '');
  return (
    <>
      <h3>Scale</h3>
      <div className="field-row narrow">
        <PickInput label="Lowest point" bound={part(bound, 'min')} options={POINTS} />
        <PickInput label="Highest point" bound={part(bound, 'max')} options={POINTS} />
      </div>
      <div className="anchor-words">
        {points.map(([point], index) => (
          <TextInput
            key={index}
            label={`Words for ${point}`}
            placeholder="None"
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
      <h3>Items</h3>
      <p className="muted small">
        A reversed item is scored from the other end of the scale. Items with the same subscale get a score of
        their own.
      </p>
      <List
        label="Items"
        bound={part(bound, 'items')}
        nameOf={(_, number) => `Item ${number}`}
        adder={(add) => (
          <Button icon={Plus} onClick={() => add(BLANK_ITEM)}>
            Add an item
          </Button>
        )}
      >
        {(item, { number, tools }) => (
          <div className="field-row line item">
            <span className="muted figures">{number}</span>
            <TextInput hideLabel label="Wording" placeholder="Wording" bound={part(item, 'title')} />
            <TextInput
              hideLabel
              label="Subscale"
              placeholder="No subscale"
              bound={optionalText(part(item, 'subscale'))}
            />
            <Tick label="Reversed" bound={part(item, 'reversed')} />
            {tools}
          </div>
        )}
      </List>
    </>
  );
}

function Scoring({ bound }: Props): ReactNode {
  const { min, max, items, scoring, cutoffs = [] } = bound.value;
  const times = scoring === 'sum' ? items.length : 1;
  return (
    <>
      <h3>Scoring</h3>
      <div className="field-row narrow">
        <PickInput
          label="Score"
          hint={scoring === 'none' ? undefined : `It runs from ${min * times} to ${max * times}.`}
          bound={part(bound, 'scoring')}
          options={[
            ['sum', 'Sum of the items'],
            ['mean', 'Mean of the items'],
            ['none', 'No score'],
          ]}
        />
      </div>
      {(scoring !== 'none' || cutoffs.length > 0) && (
        <List
          label="Cut-offs"
          bound={withDefault(part(bound, 'cutoffs'), [])}
          nameOf={(_, number) => `Cut-off ${number}`}
          adder={(add) => (
            <Button
              icon={Plus}
              onClick={() => add({ from: (cutoffs.at(-1)?.from ?? min * times - 1) + 1, label: '' })}
            >
              Add a cut-off
            </Button>
          )}
        >
          {(cutoff, { tools }) => (
            <div className="field-row line labelled">
              <NumberInput label="From the score" bound={part(cutoff, 'from')} />
              <TextInput label="Name of the band" bound={part(cutoff, 'label')} />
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
        <TextInput label="Questionnaire title" bound={part(bound, 'title')} />
        <PickInput
          label="Who answers"
          bound={part(bound, 'respondent')}
          options={[
            ['participant', 'The participant'],
            ['clinician', 'The therapist'],
          ]}
        />
      </div>
      <TextInput label="Instruction" lines={2} bound={optionalText(part(bound, 'instruction'))} />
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
    return [countOf(one.items.length, 'item'), isUsed ? respondentText(one) : 'No step uses it yet'].join(
      ' · ',
    );
  };
  return (
    <List
      label="Questionnaires"
      bound={withDefault(part(bound, 'questionnaires'), [])}
      nameOf={questionnaireTitle}
      adder={(add) => (
        <Button icon={Plus} onClick={() => add(blankQuestionnaire())}>
          Add a questionnaire
        </Button>
      )}
    >
      {(one, row) => (
        <Fold path={one.path} row={row} title={questionnaireTitle(one.value)} summary={summaryOf(one.value)}>
          <Fields bound={one} />
        </Fold>
      )}
    </List>
  );
}
