import { useState, type ComponentProps } from 'react';
import { clamp, range, tidy } from '../../src-shared/numbers.ts';
import {
  askedItems,
  fitsAnswer,
  openItems,
  type Answers,
} from '../../src-shared/study/questionnaires/answers.ts';
import {
  answerTypeOf,
  type AnswerType,
  type Item,
  type Questionnaire,
} from '../../src-shared/study/questionnaires/questionnaire.ts';
import type { Value } from '../../src-shared/study/variables/variable.ts';
import { useKeys } from '../components/controls/use-keys.ts';

/** What a click or a single key can answer with. Empty where the answer is typed or slid. */
export function pointsOf(answer: AnswerType): Value[] {
  if (answer.type === 'choice') return answer.options;
  return answer.type === 'scale' ? range(answer.max - answer.min + 1).map((index) => answer.min + index) : [];
}

/** Whether its number is typed digit by digit. */
export function isTyped(answer: AnswerType): boolean {
  return answer.type === 'slider' || (answer.type === 'scale' && (answer.min < 0 || answer.max > 9));
}

export interface ScaleKeys {
  /** Those that the answers lead to. */
  items: Item[];
  /** The item that the next digit answers. */
  current: Item;
  /** What has been typed for it, while that is no answer. */
  unfit: string | null;
  focus(item: Item): void;
  /** Answers an item, and moves on to the next. */
  rate(item: Item, value: Value): void;
  /** Answers it and stays. '' takes the answer back. */
  give(item: Item, value: Value): void;
  digit(digit: number): void;
  /** For Enter: moves on from an item that no single key ends. False if the form itself is meant. */
  confirm(): boolean;
}

/**
 * A digit answers and moves on; up and down choose the item; left and right change its answer. An answer given in the
 * other window moves on too. It begins after the last of the `rated` items, so that typing goes on after a reload.
 */
export function useScaleKeys(
  scale: Questionnaire,
  answers: Answers,
  rated: readonly string[],
  onAnswer: (item: string, value: Value) => void,
): ScaleKeys {
  // This window's own answers come back late, when its keys may be several items further.
  const [sent, setSent] = useState<[item: string, value: Value][]>([]);
  const [ahead, setAhead] = useState<Answers>({});
  const itemsWith = (more: Answers = {}): Item[] => askedItems(scale, { ...answers, ...ahead, ...more });
  const items = itemsWith();
  const [currentId, setCurrentId] = useState(() => {
    const after = items.findLastIndex(({ id }) => rated.includes(id)) + 1;
    return (items.at(after) ?? openItems(scale, answers).at(0) ?? items[after - 1]).id;
  });
  const [typed, setTyped] = useState('');
  const current = items.find(({ id }) => id === currentId) ?? items[items.length - 1];
  const answer = answerTypeOf(scale, current);
  const moveFrom = (item: Item, by: number, among = items): void => {
    setCurrentId(among[clamp(among.findIndex(({ id }) => id === item.id) + by, 0, among.length - 1)].id);
    setTyped('');
  };

  const [seen, setSeen] = useState(answers);
  const changed = scale.items.filter(({ id }) => answers[id] !== seen[id]);
  if (changed.length > 0) {
    setSeen(answers);
    const foreign = changed.findLast(
      ({ id }) => !sent.some(([item, value]) => item === id && value === (answers[id] ?? '')),
    );
    if (foreign) {
      setAhead({});
      const type = answerTypeOf(scale, foreign);
      moveFrom(foreign, pointsOf(type).length > 0 && !isTyped(type) ? 1 : 0, askedItems(scale, answers));
    }
  }

  const give = ({ id }: Item, value: Value): void => {
    setSent((before) => [...before, [id, value]]);
    setAhead((before) => ({ ...before, [id]: value === '' ? undefined : value }));
    onAnswer(id, value);
  };
  const rate = (item: Item, value: Value): void => {
    give(item, value);
    moveFrom(item, 1, itemsWith({ [item.id]: value }));
  };
  const valueOf = (text: string): number | '' =>
    text !== '' && fitsAnswer(answer, Number(text)) ? Number(text) : '';
  /** What is no answer takes the last one back, or 150 would be stored as 15. */
  const type = (text: string): void => {
    setTyped(text);
    give(current, valueOf(text));
  };
  const digit = (pressed: number): void => {
    const value = answer.type === 'choice' ? answer.options[pressed - 1] : pressed;
    if (isTyped(answer)) type(typed + pressed);
    else if (pointsOf(answer).includes(value)) rate(current, value);
  };
  const nudge = (by: number): void => {
    const value = { ...answers, ...ahead }[current.id];
    setTyped('');
    if (answer.type === 'choice')
      give(
        current,
        answer.options[clamp(answer.options.indexOf(String(value)) + by, 0, answer.options.length - 1)],
      );
    else if (answer.type === 'scale' || answer.type === 'slider') {
      const step = (answer.type === 'slider' && answer.step) || 1;
      give(
        current,
        value === undefined ? answer.min : clamp(tidy(Number(value) + by * step), answer.min, answer.max),
      );
    }
  };
  const typing = (key: string): (() => void) | false => isTyped(answer) && (() => type(typed + key));

  useKeys({
    ...Object.fromEntries(range(10).map((pressed) => [pressed, () => digit(pressed)])),
    '-': typing('-'),
    '.': typing('.'),
    ',': typing('.'),
    Backspace: (isTyped(answer) || current.optional === true) && (() => type(typed.slice(0, -1))),
    ArrowUp: () => moveFrom(current, -1),
    ArrowDown: () => moveFrom(current, 1),
    ArrowLeft: () => nudge(-1),
    ArrowRight: () => nudge(1),
  });
  return {
    items,
    current,
    unfit: typed !== '' && valueOf(typed) === '' ? typed : null,
    focus: (item) => moveFrom(item, 0),
    rate,
    give,
    digit,
    confirm() {
      if (typed !== '' && valueOf(typed) === '') {
        setTyped('');
        return true;
      }
      const waits = isTyped(answer) || pointsOf(answer).length === 0 || current.optional === true;
      if (!waits || current === items.at(-1)) return false;
      moveFrom(current, 1);
      return true;
    },
  };
}

/** For the current item's element: the focus follows it, which also scrolls it into view and has it read aloud. */
export function takeFocus(element: HTMLElement | null): void {
  element?.focus();
}

/** For the row of an item. A field that is typed in takes the focus itself. */
export function rowProps(scale: Questionnaire, item: Item, { current }: ScaleKeys): ComponentProps<'div'> {
  const answer = answerTypeOf(scale, item);
  const isCurrent = item.id === current.id;
  const isField = answer.type === 'number' || answer.type === 'text';
  return {
    role: pointsOf(answer).length > 0 ? 'radiogroup' : 'group',
    'aria-current': isCurrent || undefined,
    tabIndex: isCurrent && !isField ? 0 : -1,
    ref: isCurrent && !isField ? takeFocus : undefined,
  };
}
