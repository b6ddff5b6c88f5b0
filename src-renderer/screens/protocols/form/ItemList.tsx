import type { ReactNode } from 'react';
import { range } from '../../../../src-shared/numbers.ts';
import {
  answerTypeOf,
  MAX_POINT_COUNT,
  scoredItemsOf,
  type AnswerType,
  type Item,
  type Questionnaire,
} from '../../../../src-shared/study/questionnaires/questionnaire.ts';
import { t } from '../../../i18n.ts';
import { blankItem } from '../blanks.ts';
import { addButton, List } from './List.tsx';
import { member, optionalText, part, withDefault, type Bound } from './bound.ts';
import { NumberInput, PickInput, TextInput, Tick } from './fields.tsx';

type Of<Type> = Extract<AnswerType, { type: Type }>;

export function ScaleFields<T extends Pick<Questionnaire, 'min' | 'max' | 'anchors'>>({
  bound: whole,
}: {
  bound: Bound<T>;
}): ReactNode {
  const bound = whole as unknown as Bound<Of<'scale'>>;
  const { min, max, anchors = [] } = bound.value;
  const count = max - min + 1;
  const points = range(Number.isInteger(count) && count > 0 && count <= MAX_POINT_COUNT ? count : 0);
  const words = withDefault(part(bound, 'anchors'), []);
  words.value = range(Math.max(points.length, anchors.length)).map((index) => anchors.at(index) ?? '');
  return (
    <>
      <div className="field-row narrow">
        <NumberInput label={t('Lowest point')} bound={part(bound, 'min')} />
        <NumberInput label={t('Highest point')} bound={part(bound, 'max')} />
        {count > MAX_POINT_COUNT && (
          <p className="muted small beside-field">{t('With this many points, it is shown as a slider.')}</p>
        )}
      </div>
      <div className="anchor-words">
        {points.map((index) => (
          <TextInput
            key={index}
            label={t('Words for {point}', { point: min + index })}
            placeholder={t('None')}
            bound={member(words, index)}
          />
        ))}
      </div>
    </>
  );
}

const BLANK_ANSWERS: { [Type in AnswerType['type']]: [title: string, answer: Of<Type>] } = {
  scale: [t('A scale of its own'), { type: 'scale', min: 0, max: 10 }],
  slider: [t('Slider'), { type: 'slider', min: 0, max: 100 }],
  number: [t('Number'), { type: 'number' }],
  choice: [t('Choice'), { type: 'choice', options: ['', ''] }],
  text: [t('Text'), { type: 'text' }],
};

function Ends({ bound }: { bound: Bound<Item['ends']> }): ReactNode {
  const ends: Bound<string[]> = {
    path: bound.path,
    value: bound.value ?? ['', ''],
    set: ([low, high]) => bound.set(low === '' && high === '' ? undefined : [low, high]),
  };
  return [t('Words at the low end'), t('Words at the high end')].map((label, at) => (
    <TextInput key={label} label={label} placeholder={t('None')} bound={member(ends, at)} />
  ));
}

function AnswerFields({ bound }: { bound: Bound<Item> }): ReactNode {
  const as = <Type,>(): Bound<Of<Type>> => part(bound, 'answer') as unknown as Bound<Of<Type>>;
  switch (bound.value.answer?.type) {
    case 'scale':
      return <ScaleFields bound={as<'scale'>()} />;
    case 'slider':
      return (
        <div className="field-row">
          <NumberInput label={t('Lowest')} bound={part(as<'slider'>(), 'min')} />
          <NumberInput label={t('Highest')} bound={part(as<'slider'>(), 'max')} />
          <NumberInput label={t('Step [of a slider]')} placeholder="1" bound={part(as<'slider'>(), 'step')} />
          <Ends bound={part(bound, 'ends')} />
        </div>
      );
    case 'number':
      return (
        <div className="field-row">
          <NumberInput label={t('Lowest')} placeholder={t('Any')} bound={part(as<'number'>(), 'min')} />
          <NumberInput label={t('Highest')} placeholder={t('Any')} bound={part(as<'number'>(), 'max')} />
          <TextInput
            label={t('Unit')}
            placeholder={t('None')}
            bound={optionalText(part(as<'number'>(), 'unit'))}
          />
        </div>
      );
    case 'choice':
      return (
        <List
          label={t('Options')}
          bound={part(as<'choice'>(), 'options')}
          nameOf={(_, number) => t('Option {number}', { number })}
          adder={addButton(t('Add an option'), () => '')}
        >
          {(option, { number, tools }) => (
            <div className="field-row line">
              <TextInput
                hideLabel
                label={t('Option {number}', { number })}
                placeholder={t('Option {number}', { number })}
                bound={option}
              />
              {tools}
            </div>
          )}
        </List>
      );
    default:
      return null;
  }
}

function Condition({
  scale,
  bound,
}: {
  scale: Questionnaire;
  bound: Bound<NonNullable<Item['showIf']>>;
}): ReactNode {
  const source = scale.items.find(({ id }) => id === bound.value.item);
  const answer = source && answerTypeOf(scale, source);
  if (answer?.type === 'choice')
    return (
      <PickInput
        label={t('was answered with')}
        bound={part(bound, 'is')}
        options={answer.options.map((one) => [one, one] as const)}
      />
    );
  return (
    <>
      <NumberInput label={t('is at least')} placeholder={t('Any')} bound={part(bound, 'atLeast')} />
      <NumberInput label={t('and at most')} placeholder={t('Any')} bound={part(bound, 'atMost')} />
    </>
  );
}

function ItemFields({
  scale,
  bound,
  number,
  tools,
}: {
  scale: Questionnaire;
  bound: Bound<Item>;
  number: number;
  tools: ReactNode;
}): ReactNode {
  const item = bound.value;
  const showIf = part(bound, 'showIf');
  const earlier = scale.items
    .slice(0, number - 1)
    .flatMap((one, at) =>
      one.answer?.type === 'text' ? [] : [[one.id, `${at + 1}. ${one.title}`] as const],
    );
  const isScored = scoredItemsOf(scale).some(({ id }) => id === item.id);
  return (
    <div className="stack tight item-fields">
      <div className="field-row line item">
        <span className="muted figures">{number}</span>
        <TextInput hideLabel label={t('Wording')} placeholder={t('Wording')} bound={part(bound, 'title')} />
        {tools}
      </div>
      <div className="stack tight item-details">
        <div className="field-row line">
          <PickInput<AnswerType['type'] | undefined>
            hideLabel
            label={t('Answer [kind]')}
            bound={{
              path: `${bound.path}.answer`,
              value: item.answer?.type,
              set: (type) => bound.set({ ...item, answer: type && BLANK_ANSWERS[type][1] }),
            }}
            options={[
              [undefined, t('The scale above')],
              ...Object.values(BLANK_ANSWERS).map(([title, { type }]) => [type, title] as const),
            ]}
          />
          {(earlier.length > 0 || item.showIf) && (
            <PickInput<string | undefined>
              hideLabel
              label={t('When it is asked')}
              bound={{
                path: `${showIf.path}.item`,
                value: item.showIf?.item,
                set: (id) => showIf.set(id === undefined ? undefined : { item: id }),
              }}
              options={[
                [undefined, t('Always asked')],
                ...earlier.map(([id, title]) => [id, t('Only if {title}', { title })] as const),
              ]}
            />
          )}
          {isScored && (
            <TextInput
              hideLabel
              label={t('Subscale')}
              placeholder={t('No subscale')}
              bound={optionalText(part(bound, 'subscale'))}
            />
          )}
          {isScored && <Tick label={t('Reversed')} bound={part(bound, 'reversed')} />}
          <Tick label={t('Optional')} bound={part(bound, 'optional')} />
        </div>
        {item.showIf && (
          <div className="field-row">
            <Condition scale={scale} bound={withDefault(showIf, item.showIf)} />
          </div>
        )}
        <AnswerFields bound={bound} />
      </div>
    </div>
  );
}

export function ItemList({ bound }: { bound: Bound<Questionnaire> }): ReactNode {
  return (
    <>
      <h3>{t('Items')}</h3>
      <p className="muted small">
        {t(
          'The score counts the scales and sliders that everyone answers. A reversed item is scored from the other end. Items with the same subscale get a score of their own.',
        )}
      </p>
      <List
        label={t('Items')}
        bound={part(bound, 'items')}
        nameOf={(_, number) => t('Item {number}', { number })}
        adder={addButton(t('Add an item'), blankItem)}
      >
        {(item, { number, tools }) => (
          <ItemFields scale={bound.value} bound={item} number={number} tools={tools} />
        )}
      </List>
    </>
  );
}
