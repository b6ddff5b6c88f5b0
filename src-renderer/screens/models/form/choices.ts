import { messageOf } from '../../../../src-shared/errors.ts';
import { type DataSet, selectDataSet } from '../../../../src-shared/pipeline/data-set.ts';
import { type TestPlan, testPlanSchema } from '../../../../src-shared/pipeline/evaluation.ts';
import type { Recipe } from '../../../../src-shared/pipeline/recipe.ts';
import { RECIPE_BOOK, type RecipeEntry } from '../../../../src-shared/pipeline/recipe-book.ts';
import {
  annotationTexts,
  countedVisits,
  type LevelCount,
  sameCondition,
  type Scheme,
  schemesWithLabels,
} from '../../../../src-shared/study/labels.ts';
import { type DataKind, dataKindsIn, type Session } from '../../../../src-shared/study/session.ts';
import { createStore } from '../../../state/store.ts';
import type { Workspace } from '../../../state/workspace.ts';

export interface Choices {
  entry: RecipeEntry;
  variantIds: string[];
  /** The user's own changes to the recipe and its variants. */
  adjusted: Recipe | null;
  scheme?: Scheme;
  levels: LevelCount;
  /** The annotations that were ticked or unticked as classes, by their text in lower case. */
  isClass: Map<string, boolean>;
  dataKind?: DataKind;
  leftOutIds: number[];
  includeCutShort: boolean;
  plan: TestPlan;
  withOtherSplits: boolean;
}

export const choices = createStore<Choices>({
  entry: RECIPE_BOOK[0],
  variantIds: [],
  adjusted: null,
  levels: 2,
  isClass: new Map(),
  leftOutIds: [],
  includeCutShort: false,
  plan: testPlanSchema.parse({}),
  withOtherSplits: true,
});

export function change(changes: Partial<Choices>): void {
  choices.set({ ...choices.get(), ...changes });
}

export function schemeFor({ sessions, settings }: Workspace, { scheme }: Choices): Scheme {
  return scheme ?? schemesWithLabels(sessions, settings.hamaBands).at(0) ?? 'sam';
}

/** The annotations' texts, and those that are classes. Until the user says otherwise, the drawn ones are. */
export function classesFor(
  sessions: readonly Session[],
  { isClass }: Choices,
): Record<'texts' | 'classes', string[]> {
  const visits = countedVisits(sessions);
  const [texts, drawn] = [annotationTexts(visits, 'all'), annotationTexts(visits, 'drawn')];
  return {
    texts,
    classes: texts.filter(
      (text) => isClass.get(text.toLowerCase()) ?? drawn.some((one) => sameCondition(one, text)),
    ),
  };
}

/** The data set, or why there is none. */
export function dataSetFor(workspace: Workspace, chosen: Choices): DataSet | string {
  const { levels, includeCutShort, leftOutIds } = chosen;
  const sessions = workspace.sessions.filter(({ id }) => !leftOutIds.includes(id));
  const dataKind = dataKindsIn(sessions).find((kind) => kind === chosen.dataKind);
  const scheme = schemeFor(workspace, chosen);
  const annotated = sessions.filter((session) => annotationTexts([session], 'all').length > 0);
  const kind = dataKind ?? dataKindsIn(annotated).at(0);
  const { texts, classes } = classesFor(
    sessions.filter((session) => session.dataKind === kind),
    chosen,
  );
  const isMarked = scheme === 'annotation' && texts.length > 0;
  try {
    return selectDataSet(sessions, {
      scheme,
      ...(isMarked && { classes }),
      levels,
      includeCutShort,
      dataKind: isMarked ? kind : dataKind,
      hamaBands: workspace.settings.hamaBands,
    });
  } catch (error) {
    return messageOf(error);
  }
}
