import { messageOf } from '../../../../src-shared/errors.ts';
import { type DataSet, selectDataSet } from '../../../../src-shared/pipeline/data-set.ts';
import { type TestPlan, testPlanSchema } from '../../../../src-shared/pipeline/evaluation.ts';
import type { Recipe } from '../../../../src-shared/pipeline/recipe.ts';
import { RECIPE_BOOK, type RecipeEntry } from '../../../../src-shared/pipeline/recipe-book.ts';
import { type LevelCount, type Scheme, schemesWithLabels } from '../../../../src-shared/study/labels.ts';
import { type DataKind, dataKindsIn } from '../../../../src-shared/study/session.ts';
import { createStore } from '../../../state/store.ts';
import type { Workspace } from '../../../state/workspace.ts';

export interface Choices {
  entry: RecipeEntry;
  variantIds: string[];
  /** The user's own changes to the recipe and its variants. */
  adjusted: Recipe | null;
  scheme?: Scheme;
  levels: LevelCount;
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

/** The data set, or why there is none. */
export function dataSetFor(workspace: Workspace, chosen: Choices): DataSet | string {
  const { levels, includeCutShort, leftOutIds } = chosen;
  const sessions = workspace.sessions.filter(({ id }) => !leftOutIds.includes(id));
  const dataKind = dataKindsIn(sessions).find((kind) => kind === chosen.dataKind);
  try {
    return selectDataSet(sessions, {
      scheme: schemeFor(workspace, chosen),
      levels,
      includeCutShort,
      dataKind,
      hamaBands: workspace.settings.hamaBands,
    });
  } catch (error) {
    return messageOf(error);
  }
}
