import { UserError } from '../errors.ts';
import { argMax, sum } from '../numbers.ts';
import type { JobContext } from '../pipeline/context.ts';
import type { Model } from '../pipeline/model.ts';
import { modelWarnings, predict } from '../pipeline/predict.ts';
import { isValidated, verdictOf } from '../pipeline/verdict.ts';
import { meanOf } from '../signal/statistics.ts';
import type { Session } from '../study/session.ts';
import { capitalised, percent } from '../text.ts';
import type { Measures } from './measures.ts';
import { isEnough, partsOf, startsIn } from './parts.ts';
import type { Section } from './sections.ts';

export interface EstimateRequest {
  name: string;
  model: Model;
  session: Session;
  /** The same person's other sessions, for a model that needs their mean. */
  companions: Session[];
}

export interface PartEstimates {
  /** In the order of `partsOf`; null where the model had too little signal. Empty if it cannot be applied. */
  parts: ({ label: string; score: number } | null)[];
  name: string;
  status: string;
  cautions: string[];
}

export const ESTIMATE_TITLE = 'Model estimate';

export async function estimateParts(
  { name, model, session, companions }: EstimateRequest,
  context: JobContext,
): Promise<PartEstimates> {
  const { evaluation } = model;
  const { headline, detail } = verdictOf(evaluation);
  const status = `${isValidated(evaluation) ? 'Validated.' : 'Not validated.'} ${headline} ${detail}`;
  try {
    const { classes, epochs, warnings } = await predict({ model, target: session, companions }, context);
    const parts = partsOf(session).map((part) => {
      const own = epochs.filter(({ onsetSec }) =>
        startsIn(part, Math.round(onsetSec * session.sampleRateHz)),
      );
      const usableSec = sum(own.map(({ durationSec }) => durationSec));
      const totalSec = sum(part.spans.map(({ sampleCount }) => sampleCount)) / session.sampleRateHz;
      if (!isEnough({ usableSec, totalSec })) return null;
      const scores = classes.map((_, label) => meanOf(own.map((epoch) => epoch.scores[label])));
      return { label: classes[argMax(scores)], score: Math.max(...scores) };
    });
    return { name, status, parts, cautions: warnings };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const cautions = [`There is no estimate. ${error.message}`, ...modelWarnings(model, session)];
    return { name, status, parts: [], cautions };
  }
}

export function estimateSection(
  session: Session,
  measures: Measures,
  { name, status, parts, cautions }: PartEstimates,
): Section {
  const title = ESTIMATE_TITLE;
  const model = `The model is “${name}”. ${status}`;
  if (parts.length === 0) return { kind: 'text', title, text: model, cautions };
  const rows = partsOf(session).map((part, index) => {
    const estimate = isEnough(measures.parts[index]) ? parts[index] : null;
    return {
      cells: estimate
        ? [part.title, capitalised(estimate.label), percent(estimate.score, 0)]
        : [part.title, null, null],
    };
  });
  return {
    kind: 'table',
    title,
    columns: [{ title: 'Part' }, { title: 'Estimate' }, { title: 'Score', isNumber: true }],
    rows,
    cautions,
    notes: [
      model,
      'The score is the classifier’s own, and is not a calibrated probability.',
      ...(rows.some(({ cells }) => cells[1] === null) ? ['A blank means too little usable signal.'] : []),
    ],
  };
}
