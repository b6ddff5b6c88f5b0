import type { Questionnaire } from '../../src-shared/study/questionnaires/questionnaire.ts';
import { named } from '../i18n.ts';

/** For showing only: its built-in texts are in the window's language. */
export function namedScale(scale: Questionnaire): Questionnaire {
  return {
    ...scale,
    instruction: scale.instruction && named(scale.instruction),
    anchors: scale.anchors?.map(named),
    items: scale.items.map((item) => ({
      ...item,
      title: named(item.title),
      hint: item.hint && named(item.hint),
      ends: item.ends && [named(item.ends[0]), named(item.ends[1])],
    })),
  };
}
