import { percent } from '../text.ts';
import { type Evaluation, LEAST_PARTICIPANTS_FOR_INTERVAL } from './evaluate.ts';

export interface Verdict {
  kind: 'optimistic' | 'too-few' | 'chance' | 'majority' | 'above-chance';
  headline: string;
  detail: string;
}

export function verdictOf({
  split,
  interval,
  accuracy,
  chanceRate,
  majorityRate,
  selection,
}: Evaluation): Verdict {
  if (split !== 'participant') {
    return {
      kind: 'optimistic',
      headline: 'Optimistic: tested on people it was trained on.',
      detail: `With ${split}s shuffled, a model can score well by recognising the person. Hold out participants for a figure to believe.`,
    };
  }
  if (!interval) {
    return {
      kind: 'too-few',
      headline: 'Too few participants to judge.',
      detail: `A comparison with chance needs at least ${LEAST_PARTICIPANTS_FOR_INTERVAL} people.`,
    };
  }
  const people = selection.dataKind === 'simulated' ? 'simulated people' : 'people';
  const detail = `The 95% interval of the balanced accuracy is ${percent(interval[0])} to ${percent(interval[1])}; chance is ${percent(chanceRate)}.`;
  if (interval[0] <= chanceRate)
    return { kind: 'chance', headline: `No better than chance on ${people} it has not seen.`, detail };
  // The interval leaves out the luck of training, so clearing chance by a hair is not enough on its own.
  if (accuracy <= majorityRate) {
    return {
      kind: 'majority',
      headline: `No better than naming the commonest class, on ${people} it has not seen.`,
      detail,
    };
  }
  return { kind: 'above-chance', headline: `Better than chance on ${people} it has not seen.`, detail };
}

/** Only a model that beat chance on real people it had not seen. */
export function isValidated(evaluation: Evaluation): boolean {
  return evaluation.selection.dataKind === 'measured' && verdictOf(evaluation).kind === 'above-chance';
}
