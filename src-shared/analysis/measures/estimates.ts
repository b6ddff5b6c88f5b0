import { UserError } from '../../errors.ts';
import { clause, say, type Words } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import { isEnough, partsOf, startsIn } from '../../study/session/parts.ts';
import type { Session } from '../../study/session/session.ts';
import { classWords } from '../../study/variables/targets.ts';
import type { JobContext } from '../context.ts';
import { isValidated, verdictOf } from '../evaluation/verdict.ts';
import { estimateLabel, meanScores, scoreShare } from '../models/model-use.ts';
import type { Model } from '../models/model.ts';
import { modelWarnings, predict } from '../models/predict.ts';

export interface EstimateRequest {
  name: string;
  model: Model;
  session: Session;
  /** The same person's other sessions, for a model that needs their mean. */
  companions: Session[];
}

export interface PartEstimates {
  /** In the order of `partsOf`; null where the model had too little signal. Empty if it cannot be applied. */
  parts: ({ label: Words; score: string | null } | null)[];
  name: string;
  status: Words;
  cautions: Words[];
}

export async function estimateParts(
  { name, model, session, companions }: EstimateRequest,
  context: JobContext,
): Promise<PartEstimates> {
  const { evaluation } = model;
  const { headline, detail } = verdictOf(evaluation);
  const status = say`${isValidated(evaluation) ? clause`Validated.` : clause`Not validated.`} ${headline} ${detail}`;
  try {
    const { classes, epochs, warnings } = await predict({ model, target: session, companions }, context);
    const parts = partsOf(session).map((part) => {
      const own = epochs.filter(({ onsetSec }) =>
        startsIn(part, Math.round(onsetSec * session.sampleRateHz)),
      );
      const usableSec = sum(own.map(({ durationSec }) => durationSec));
      const totalSec = sum(part.spans.map(({ sampleCount }) => sampleCount)) / session.sampleRateHz;
      if (!isEnough({ usableSec, totalSec })) return null;
      const scores = meanScores(own);
      return {
        label: classWords(estimateLabel(classes, scores), evaluation.selection),
        score: scoreShare(classes, scores),
      };
    });
    return { name, status, parts, cautions: warnings };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const cautions = [say`There is no estimate. ${error.words}`, ...modelWarnings(model, session)];
    return { name, status, parts: [], cautions };
  }
}
