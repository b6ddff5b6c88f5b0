import { selectDataSet, type DataSet } from '../../src-shared/analysis/evaluation/data-set.ts';
import { testPlanSchema, type TestPlan } from '../../src-shared/analysis/evaluation/evaluation.ts';
import { RECIPE_BOOK, type RecipeEntry } from '../../src-shared/analysis/evaluation/recipe-book.ts';
import type { Recipe } from '../../src-shared/analysis/evaluation/recipe.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import {
  DATA_KINDS,
  dataKindsIn,
  type DataKind,
  type Session,
} from '../../src-shared/study/session/session.ts';
import { COMPARISONS } from '../../src-shared/study/session/timed-steps.ts';
import {
  annotationTexts,
  countConditions,
  schemesWithLabels,
} from '../../src-shared/study/variables/label-counts.ts';
import {
  conditionsOf,
  countedVisits,
  sameCondition,
  SCHEMES,
  type Scheme,
} from '../../src-shared/study/variables/labels.ts';
import { isStaiScheme } from '../../src-shared/study/variables/stai.ts';
import { createStore } from '../store.ts';
import type { Workspace } from './workspace.ts';

type Comparison = (typeof COMPARISONS)[number];

/** The labels that a recipe's paper used. */
const OWN_SCHEMES: Partial<Record<string, Scheme>> = { 'trait-forest': 'stai', 'stress-power': 'condition' };

export interface Choices {
  entry: RecipeEntry;
  variantIds: string[];
  /** The user's own changes to the recipe and its variants. */
  adjusted: Recipe | null;
  scheme?: Scheme;
  /** Whether to use the most classes that the scheme has, rather than two. */
  isFine: boolean;
  /** Under `condition`. Null stands for all the conditions; until it is chosen, the first that the sessions allow. */
  comparison?: Comparison | null;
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
  isFine: false,
  isClass: new Map(),
  leftOutIds: [],
  includeCutShort: false,
  plan: testPlanSchema.parse({}),
  withOtherSplits: true,
});

export function change(changes: Partial<Choices>): void {
  choices.set({ ...choices.get(), ...changes });
}

/** Until the user chooses: of the most trustworthy data that can be tested, the recipe's own labels or else the first. */
export function schemeFor({ sessions, settings }: Workspace, { scheme, entry, dataKind }: Choices): Scheme {
  if (scheme) return scheme;
  const visits = countedVisits(sessions);
  const testable = (kind: DataKind): Scheme[] => {
    const people = [
      ...Map.groupBy(
        visits.filter((one) => one.dataKind === kind),
        (one) => one.participant,
      ).values(),
    ];
    const each = people.map((own) => schemesWithLabels(own, settings.hamaBands));
    return SCHEMES.filter((one) => each.filter((own) => own.includes(one)).length >= 2);
  };
  const offered =
    [...(dataKind ? [dataKind] : []), ...DATA_KINDS].map(testable).find((schemes) => schemes.length > 0) ??
    schemesWithLabels(sessions, settings.hamaBands);
  return offered.find((one) => one === OWN_SCHEMES[entry.recipe.id]) ?? offered.at(0) ?? 'sam';
}

/** The comparisons that the sessions allow, and the one in use. */
export function comparisonsFor(
  workspace: Workspace,
  chosen: Choices,
): { offered: Comparison[]; used: Comparison | null } {
  const { comparison } = chosen;
  const labels = countConditions(conditionedSessions(workspace, chosen)).map(([label]) => label);
  const offered = COMPARISONS.filter(({ classes }) => classes.every((name) => labels.includes(name)));
  const used = offered.find((one) => one === comparison) ?? offered.at(0);
  return { offered, used: comparison === null || !used ? null : used };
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

/** Those with conditions, of the chosen kind or else the most trustworthy. */
function conditionedSessions({ sessions }: Workspace, { leftOutIds, dataKind }: Choices): Session[] {
  const kept = sessions.filter((one) => !leftOutIds.includes(one.id) && conditionsOf(one).length > 0);
  const kinds = dataKindsIn(kept);
  const kind = kinds.find((one) => one === dataKind) ?? kinds.at(0);
  return kept.filter((session) => session.dataKind === kind);
}

/** The data set, or why there is none. */
export function dataSetFor(workspace: Workspace, chosen: Choices): DataSet | Words {
  const { isFine, includeCutShort, leftOutIds } = chosen;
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
      ...(scheme === 'condition' && { classes: comparisonsFor(workspace, chosen).used?.classes }),
      levels: isFine ? (isStaiScheme(scheme) ? 3 : 4) : 2,
      includeCutShort,
      dataKind: isMarked ? kind : dataKind,
      hamaBands: workspace.settings.hamaBands,
    });
  } catch (error) {
    return messageOf(error);
  }
}
