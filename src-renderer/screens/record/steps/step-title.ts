import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import { term } from '../../../../src-shared/messages/message.ts';
import type { Step } from '../../../../src-shared/study/protocol/protocol.ts';
import { t } from '../../../i18n.ts';

function isTestBlock(step: Step): boolean {
  return step.kind === 'timed' && step.arithmetic !== undefined && step.arithmetic.mode !== 'practice';
}

/** With one monitor the participant reads along, and a title such as "Stress, level 4" would give the design away. */
export function stepTitle({ plan }: VisitStatus, step: Step): string {
  if (!isTestBlock(step)) return t(term(step.title));
  const blocks = plan.steps.filter(isTestBlock);
  return t('Block {number} of {count}', { number: blocks.indexOf(step) + 1, count: blocks.length });
}
