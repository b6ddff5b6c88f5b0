import { term } from '../../src-shared/messages/message.ts';
import type { Questionnaire } from '../../src-shared/study/questionnaires/questionnaire.ts';
import { t } from '../i18n.ts';

/** For showing only: its built-in texts are in the window's language. */
export function namedScale(scale: Questionnaire): Questionnaire {
  return {
    ...scale,
    instruction: scale.instruction && t(term(scale.instruction)),
    anchors: scale.anchors?.map((one) => t(term(one))),
    items: scale.items.map((item) => ({
      ...item,
      title: t(term(item.title)),
      hint: item.hint && t(term(item.hint)),
      ends: item.ends && [t(term(item.ends[0])), t(term(item.ends[1]))],
    })),
  };
}
