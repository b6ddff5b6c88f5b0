import { clause, say, type Words } from '../../messages/message.ts';
import { percent } from '../../text.ts';
import { isRegression, type Evaluation, type Regression } from './evaluation.ts';
import { LEAST_PARTICIPANTS_FOR_INTERVAL } from './rounds.ts';

export interface Verdict {
  kind: 'optimistic' | 'personal' | 'too-few' | 'chance' | 'majority' | 'above-chance';
  headline: Words;
  detail: Words;
}

const SIGNIFICANCE = 0.05;

export function pValueText(pValue: number): string {
  return pValue < 0.001 ? 'p < 0.001' : `p = ${pValue.toFixed(pValue < 0.1 ? 3 : 2)}`;
}

export const RELATIVE_NOTES: Record<Evaluation['relativeTo'], Words | null> = {
  nothing: null,
  baseline: say`Features are relative to each person’s own baseline, so a new person needs one.`,
  mean: say`This needs the whole recording: features are relative to each person’s own mean, which includes the signal that is tested. It cannot run live. The checks by trial and by naming the person are left out, as the mean spoils them.`,
  calibration: say`Features are relative to each person’s first seconds of rest. Those are never scored, and no estimate uses later signal.`,
};

/** To three figures, in a unit of any size. */
export function errorText(value: number): string {
  return String(Number(value.toPrecision(3))).replace('-', '−');
}

function regressionVerdict({ mae, baselineMae, gainInterval, pValue, selection }: Regression): Verdict {
  const [low, high] = gainInterval!;
  const isSimulated = selection.dataKind === 'simulated';
  const detail = say`It is off by ${errorText(mae)} on average, and always guessing the mean by ${errorText(baselineMae)}. The 95% interval of that gain is ${errorText(low)} to ${errorText(high)} (${pValueText(pValue)}).`;
  return low > 0 && pValue <= SIGNIFICANCE
    ? {
        kind: 'above-chance',
        headline: say`Better than guessing the mean, on ${isSimulated ? clause`simulated ` : clause``}people it has not seen.`,
        detail,
      }
    : {
        kind: 'chance',
        headline: say`No better than guessing the mean, on ${isSimulated ? clause`simulated ` : clause``}people it has not seen.`,
        detail,
      };
}

export function verdictOf(evaluation: Evaluation): Verdict {
  const { split, interval, pValue, selection } = evaluation;
  if (evaluation.laterSessions && !evaluation.selectOnAllRows)
    return {
      kind: 'personal',
      headline: say`Tested on each person’s later sessions, by a model of their earlier ones.`,
      detail: say`That says how a personal model does from one visit to the next (${pValueText(pValue)}), and nothing of a new person.`,
    };
  if (split !== 'participant') {
    return {
      kind: 'optimistic',
      headline: say`Optimistic: tested on people it was trained on.`,
      detail: evaluation.withinPerson
        ? say`Each person had a model of their own. That says nothing of a new person.`
        : say`With ${split === 'trial' ? clause`trials` : clause`epochs`} shuffled, a model can score well by recognising the person. Hold out participants for a figure to believe.`,
    };
  }
  if (evaluation.selectOnAllRows) {
    return {
      kind: 'optimistic',
      headline: say`Optimistic: its features were chosen with the test labels.`,
      detail: say`Chosen that way, even random labels score well. Choose inside each fold for a figure to believe.`,
    };
  }
  if (!interval) {
    return {
      kind: 'too-few',
      headline: say`Too few participants to judge.`,
      detail: say`A comparison with chance needs at least ${LEAST_PARTICIPANTS_FOR_INTERVAL} people, and several in each class.`,
    };
  }
  const isSimulated = selection.dataKind === 'simulated';
  if (isRegression(evaluation)) return regressionVerdict(evaluation);
  const { accuracy, chanceRate, majorityRate } = evaluation;
  const detail = say`The 95% interval of the balanced accuracy is ${percent(interval[0])} to ${percent(interval[1])}; chance is ${percent(chanceRate)} (${pValueText(pValue)}).`;
  if (interval[0] <= chanceRate || pValue > SIGNIFICANCE)
    return {
      kind: 'chance',
      headline: say`No better than chance on ${isSimulated ? clause`simulated ` : clause``}people it has not seen.`,
      detail,
    };
  // The interval leaves out the luck of training, so clearing chance by a hair is not enough on its own.
  if (accuracy <= majorityRate)
    return {
      kind: 'majority',
      headline: say`No better than naming the commonest class, on ${isSimulated ? clause`simulated ` : clause``}people it has not seen.`,
      detail,
    };
  return {
    kind: 'above-chance',
    headline: say`Better than chance on ${isSimulated ? clause`simulated ` : clause``}people it has not seen.`,
    detail,
  };
}

/** Only a model that beat chance on real people it had not seen. */
export function isValidated(evaluation: Evaluation): boolean {
  if (evaluation.imported) return evaluation.imported.check?.isValidated ?? false;
  return evaluation.selection.dataKind === 'measured' && verdictOf(evaluation).kind === 'above-chance';
}

export const isUnchecked = ({ imported }: Evaluation): boolean => imported?.check === null;
