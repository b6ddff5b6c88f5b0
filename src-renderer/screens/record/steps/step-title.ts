import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import type { Step } from '../../../../src-shared/study/protocol/protocol.ts';
import { named, t } from '../../../i18n.ts';

function isTestBlock(step: Step): boolean {
  return step.kind === 'timed' && step.arithmetic !== undefined && step.arithmetic.mode !== 'practice';
}

/** With one monitor the participant reads along, and a title such as "Stress, level 4" would give the design away. */
export function stepTitle({ plan }: VisitStatus, step: Step): string {
  if (!isTestBlock(step)) return named(step.title);
  const blocks = plan.steps.filter(isTestBlock);
  return t('Block {number} of {count}', { number: blocks.indexOf(step) + 1, count: blocks.length });
}
