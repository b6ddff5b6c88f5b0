import type { ReactNode } from 'react';
import { writtenSteps } from '../../../../src-shared/study/editing/keys.ts';
import type { Protocol } from '../../../../src-shared/study/protocol/protocol.ts';
import { Section } from '../../../components/layout/Section.tsx';
import { t } from '../../../i18n.ts';
import { part, type Bound } from './bound.ts';
import { MediaInput, NumberInput, TextInput } from './fields.tsx';
import { addButton, List } from './List.tsx';
import { QuestionnaireList } from './QuestionnaireList.tsx';
import { StepList } from './StepList.tsx';

function SituationList({ bound }: { bound: Bound<Protocol['situations']> }): ReactNode {
  return (
    <List
      label={t('Situations')}
      bound={bound}
      nameOf={(_, number) => t('Situation {number}', { number })}
      adder={addButton(t('Add a situation'), () => ({ title: '', prompt: '' }))}
    >
      {(situation, { number, tools }) => (
        <>
          {' '}
          <div className="field-row line prompted">
            <span className="muted figures">{number}</span>
            <TextInput
              hideLabel
              label={t('Situation title')}
              placeholder={t('Title')}
              bound={part(situation, 'title')}
            />
            <TextInput
              hideLabel
              label={t('Prompt')}
              placeholder={t('Prompt')}
              lines={2}
              bound={part(situation, 'prompt')}
            />
            {tools}
          </div>
          <div className="situation-media">
            <MediaInput bound={part(situation, 'media')} />
          </div>
        </>
      )}
    </List>
  );
}

export function ProtocolForm({ bound, keyed }: { bound: Bound<Protocol>; keyed: Protocol }): ReactNode {
  const draft = bound.value;
  const group = draft.steps.find((entry) => entry.kind === 'each-situation');
  const usesChance =
    group?.order === 'random' || writtenSteps(draft.steps).some((step) => 'arithmetic' in step);
  return (
    <div className="card flush sections scroll grow protocol-form">
      <Section title={t('About')} text={t('Record lists the protocol under its title.')}>
        <TextInput label={t('Title')} bound={part(bound, 'title')} />
        <TextInput label={t('Description')} lines={2} bound={part(bound, 'description')} />
      </Section>
      <Section
        title={t('Steps')}
        text={t(
          'Open a step to change it. Alt with ↑ or ↓ moves it. Recording begins with the first timed step.',
        )}
      >
        <StepList bound={part(bound, 'steps')} draft={draft} keyed={keyed.steps} />
      </Section>
      {group && (
        <Section
          title={t('Situations')}
          text={t('The therapist recites the prompt. About 35 words fill 15 seconds.')}
        >
          <SituationList bound={part(bound, 'situations')} />
        </Section>
      )}
      {(usesChance || draft.seed !== undefined) && (
        <Section
          title={t('Chance [randomness]')}
          text={t('The seed sets the random order and the arithmetic problems.')}
        >
          <div className="field-row seed">
            <NumberInput
              label={t('Seed')}
              placeholder={t('New each time')}
              hint={t(
                'With a number, everyone gets the same order. Without one, each session draws its own and keeps it.',
              )}
              bound={part(bound, 'seed')}
            />
          </div>
        </Section>
      )}
      <Section
        title={t('Your questionnaires')}
        text={t(
          'Add a rating scale here, then choose it in a questionnaire step. It is shared with the protocol.',
        )}
      >
        <QuestionnaireList bound={bound} />
      </Section>
    </div>
  );
}
