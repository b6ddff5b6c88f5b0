// After the Montreal Imaging Stress Task (Dedovic et al. 2005): every answer is one key.
import { range } from '../../../numbers.ts';
import type { Random } from '../../../random.ts';
import type { ArithmeticLevel } from '../../protocol/protocol-schema.ts';

export interface Problem {
  level: ArithmeticLevel;
  /** Read with the usual precedence. */
  text: string;
  answer: number;
}

type Operator = '+' | '−' | '×' | '÷';

interface Kind {
  numberCount: number;
  /** The fewest and the most numbers with two digits. */
  twoDigitCounts: [number, number];
  operators: Operator[];
  /** One of these must occur, or the problem would be of an easier level. */
  needed: Operator[];
}

const KINDS: Record<ArithmeticLevel, Kind> = {
  1: { numberCount: 2, twoDigitCounts: [0, 0], operators: ['+', '−'], needed: ['+', '−'] },
  2: { numberCount: 3, twoDigitCounts: [0, 0], operators: ['+', '−', '×'], needed: ['×'] },
  3: { numberCount: 3, twoDigitCounts: [1, 2], operators: ['+', '−', '×'], needed: ['×'] },
  4: { numberCount: 4, twoDigitCounts: [1, 3], operators: ['+', '−', '×', '÷'], needed: ['×', '÷'] },
};

const MAX_TERM = 200;

/** Null if a step from left to right gives a fraction, a negative number, or too large a product. */
function valueOf(numbers: readonly number[], operators: readonly Operator[]): number | null {
  let [total, sign, term] = [0, 1, numbers[0]];
  for (let index = 0; index < operators.length; index++) {
    const operator = operators[index];
    const next = numbers[index + 1];
    if (operator === '×') term *= next;
    else if (operator === '÷') term /= next;
    else {
      total += sign * term;
      sign = operator === '+' ? 1 : -1;
      term = next;
    }
    if (!Number.isInteger(term) || term > MAX_TERM || total < 0) return null;
  }
  return total + sign * term;
}

/** The answer is drawn first, so that no key is a better guess than another. */
export function makeProblem(level: ArithmeticLevel, random: Random): Problem {
  const between = (lowest: number, highest: number): number =>
    lowest + Math.floor(random() * (highest - lowest + 1));
  const { numberCount, twoDigitCounts, operators: allowed, needed } = KINDS[level];
  const answer = between(0, 9);
  const numbers = range(numberCount);
  const operators = numbers.slice(1).map(() => allowed[0]);
  // A hard level takes thousands of draws, so they reuse these arrays.
  for (;;) {
    let twoDigitCount = 0;
    for (let at = 0; at < numberCount; at++) {
      const hasTwo = twoDigitCounts[1] > 0 && random() < 0.5;
      twoDigitCount += Number(hasTwo);
      numbers[at] = hasTwo ? between(10, 99) : between(level === 1 ? 0 : 2, 9);
      if (at > 0) operators[at - 1] = allowed[between(0, allowed.length - 1)];
    }
    if (
      valueOf(numbers, operators) === answer &&
      twoDigitCount >= twoDigitCounts[0] &&
      twoDigitCount <= twoDigitCounts[1] &&
      operators.some((operator) => needed.includes(operator))
    )
      return {
        level,
        answer,
        text: numbers
          .flatMap((number, index) => (index > 0 ? [operators[index - 1], number] : number))
          .join(' '),
      };
  }
}
