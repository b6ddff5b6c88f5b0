// Features are computed once for a signal, and kept while the user asks other questions of them.
import { featureRequestOf } from '../../../src-shared/analysis/inference/answer.ts';
import type { Question } from '../../../src-shared/analysis/inference/question.ts';
import type { FeatureExport } from '../../../src-shared/analysis/measures/feature-export.ts';
import { signalsOf } from '../../../src-shared/analysis/measures/feature-means.ts';
import { Cancelled, messageOf } from '../../../src-shared/errors.ts';
import { memoised } from '../../../src-shared/memoised.ts';
import { isWords, say, type Words } from '../../../src-shared/messages/message.ts';
import type { DataKind } from '../../../src-shared/study/session/session.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { studyTable } from '../../../src-shared/study/variables/table.ts';
import { createStore } from '../../store.ts';
import { JobRunner } from '../../workers/job-runner.ts';

export const runner = new JobRunner();

const MAX_KEPT_COUNT = 6;
export const computed = createStore(new Map<string, FeatureExport | Words>());

const signalsIn = memoised<Study, Map<DataKind | undefined, string>>(() => new Map());

/** Null if the question needs no features. */
export function featureKeyOf(study: Study, { extraction, dataKind, seed }: Question): string | null {
  if (!extraction) return null;
  const known = signalsIn(study);
  if (!known.has(dataKind)) known.set(dataKind, signalsOf(studyTable(study, 'session', dataKind).sessions));
  return JSON.stringify([extraction, seed]) + known.get(dataKind)!;
}

/** Null if it needs none, and a refusal if it was cancelled. */
export async function featuresFor(study: Study, question: Question): Promise<FeatureExport | null> {
  const key = featureKeyOf(study, question);
  if (key === null) return null;
  const known = computed.get().get(key);
  if (known && !isWords(known)) return known;
  const remember = (result: FeatureExport | Words): void =>
    computed.set(new Map([...[...computed.get()].slice(1 - MAX_KEPT_COUNT), [key, result]]));
  try {
    const result = await runner.run({ kind: 'features', request: featureRequestOf(study, question)! });
    if (!result) throw new Cancelled(say`The features were not computed.`);
    remember(result);
    return result;
  } catch (error) {
    if (!(error instanceof Cancelled)) remember(messageOf(error));
    throw error;
  }
}
