import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import { answerOf, type Answer } from '../../../src-shared/analysis/inference/answer.ts';
import { designOf, type Design } from '../../../src-shared/analysis/inference/design.ts';
import { keptOf } from '../../../src-shared/analysis/inference/keeping.ts';
import {
  keyOfQuestion,
  type Kept,
  type KeptAnalysis,
  type Question,
} from '../../../src-shared/analysis/inference/question.ts';
import type { FeatureExport } from '../../../src-shared/analysis/measures/feature-export.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { isWords, type Words } from '../../../src-shared/messages/message.ts';
import { call } from '../../api/client.ts';
import { attempt } from '../../state/notices.ts';
import { hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useStore } from '../../store.ts';
import { computed, featureKeyOf, featuresFor } from './features.ts';

/** An answer that is only passed on the way to another is not kept. */
const KEEP_AFTER_MS = 2000;

export interface Asked {
  answer: Answer | null;
  /** Why there is none. Null while its features are being computed. */
  fault: Words | null;
  features: FeatureExport | null;
  /** The levels that the question's factors have, also where it cannot be answered. */
  design: Design | null;
}

function orFault<T>(work: () => T): [T, null] | [null, Words] {
  try {
    return [work(), null];
  } catch (error) {
    if (error instanceof UserError) return [null, error.words];
    throw error;
  }
}

export function useAnswer(question: Question): Asked {
  const { study } = useWorkspace();
  const key = featureKeyOf(study, question);
  const known = useStore(computed).get(key ?? '');
  // A refusal is remembered with the features, and shown from there.
  const compute = useEffectEvent(() => void featuresFor(study, question).catch(() => undefined));
  useEffect(() => compute(), [key]);
  return useMemo(() => {
    const [design] = orFault(() =>
      designOf(study, {
        ...question,
        only: question.only.filter(([id]) => id !== question.between && id !== question.within),
      }),
    );
    if (key !== null && (known === undefined || isWords(known)))
      return { answer: null, fault: known ?? null, features: null, design };
    const features = (known as FeatureExport | undefined) ?? null;
    const [answer, fault] = orFault(() => answerOf(study, question, features));
    return { answer, fault, features, design };
  }, [study, question, key, known]);
}

/** Keeps a new analysis by itself. One that was kept from other data is given back, with the function that replaces it. */
export function useKeeping(answer: Answer): { stale: KeptAnalysis; replace(): Promise<unknown> } | null {
  const { study, analyses } = useWorkspace();
  const kept = analyses.find(({ question }) => keyOfQuestion(question) === keyOfQuestion(answer.question));
  const [today, setToday] = useState<{ answer: Answer; kept: Kept } | null>(null);
  useEffect(
    () => attempt(keptOf(study, answer).then((own) => setToday({ answer, kept: own }))),
    [study, answer],
  );
  const fresh = today?.answer === answer ? today.kept : null;
  const isNew = kept === undefined;
  useEffect(() => {
    if (!fresh || !isNew) return undefined;
    const keep = (): void => attempt(call('analyses.keep', fresh));
    const timer = setTimeout(keep, KEEP_AFTER_MS);
    return () => {
      clearTimeout(timer);
      // The user has gone to another page, and not to another question.
      if (!location.hash.startsWith(hrefOf('statistics', '{'))) keep();
    };
  }, [fresh, isNew]);
  return kept && fresh && kept.digest !== fresh.digest
    ? { stale: kept, replace: () => call('analyses.keep', fresh) }
    : null;
}
