import { UserError } from '../../errors.ts';
import { Study } from '../../study/variables/study.ts';
import type { Answer } from './answer.ts';
import { digestOfData } from './frame.ts';
import type { Kept, KeptAnalysis } from './question.ts';
import { leadOf, answerTitle } from './sentences.ts';

export async function keptOf(study: Study, answer: Answer): Promise<Kept> {
  const { question } = answer;
  return {
    question,
    digest: await digestOfData(study, question),
    title: answerTitle(answer),
    finding: leadOf(answer),
  };
}

/** Also if it can no longer be asked. */
export async function isStale(study: Study, { question, digest }: Kept): Promise<boolean> {
  try {
    return digest !== (await digestOfData(study, question));
  } catch (error) {
    if (error instanceof UserError) return true;
    throw error;
  }
}

/** Table 1, and then the oldest first. */
export function inPaperOrder(kept: readonly KeptAnalysis[]): KeptAnalysis[] {
  const rankOf = ({ question }: KeptAnalysis): number => Number(question.test !== 'describe');
  return kept.toSorted((a, b) => rankOf(a) - rankOf(b) || a.id - b.id);
}
