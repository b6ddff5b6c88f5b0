import { useState } from 'react';
import { clamp, range } from '../../src-shared/numbers.ts';
import type { Answers, Questionnaire } from '../../src-shared/study/questionnaires/questionnaire.ts';
import { useKeys } from '../components/controls/use-keys.ts';

export function pointsOf({ min, max }: Questionnaire): number[] {
  return range(max - min + 1).map((index) => min + index);
}

export interface ScaleKeys {
  /** The item that the next digit answers. */
  current: number;
  /** Answers an item, and moves on to the next. */
  rate(index: number, value: number): void;
}

/**
 * A digit answers and moves on; up and down choose the item; left and right change its answer. An answer given in the
 * other window moves on too. It begins after the last of the `rated` items, so that typing goes on after a reload.
 */
export function useScaleKeys(
  questionnaire: Questionnaire,
  answers: Answers,
  rated: readonly string[],
  onAnswer: (item: string, value: number) => void,
): ScaleKeys {
  const { items, min, max } = questionnaire;
  const [current, setCurrent] = useState(() => {
    const after = items.findLastIndex(({ id }) => rated.includes(id)) + 1;
    const open = items.findIndex(({ id }) => answers[id] === undefined);
    return after < items.length ? after : open >= 0 ? open : after - 1;
  });
  const moveTo = (index: number): void => setCurrent(clamp(index, 0, items.length - 1));
  // This window's own answers come back late, when its keys may be several items further.
  const [sent, setSent] = useState<string[]>([]);
  const [seen, setSeen] = useState(answers);
  const changed = items.filter(({ id }) => answers[id] !== seen[id]);
  if (changed.length > 0) {
    setSeen(answers);
    const foreign = changed.findLast(({ id }) => !sent.includes(`${id} ${answers[id]}`));
    if (foreign) moveTo(items.indexOf(foreign) + 1);
  }
  const give = (id: string, value: number): void => {
    setSent((before) => [...before, `${id} ${value}`]);
    onAnswer(id, value);
  };
  const rate = (index: number, value: number): void => {
    give(items[index].id, value);
    moveTo(index + 1);
  };
  const nudge = (by: number): void => {
    const { id } = items[current];
    give(id, answers[id] === undefined ? min : clamp(Number(answers[id]) + by, min, max));
  };
  useKeys({
    ...Object.fromEntries(pointsOf(questionnaire).map((value) => [value, () => rate(current, value)])),
    ArrowUp: () => moveTo(current - 1),
    ArrowDown: () => moveTo(current + 1),
    ArrowLeft: () => nudge(-1),
    ArrowRight: () => nudge(1),
  });
  return { current, rate };
}

/** For the current item's element: the focus follows it, which also scrolls it into view and has it read aloud. */
export function takeFocus(element: HTMLElement | null): void {
  element?.focus();
}
