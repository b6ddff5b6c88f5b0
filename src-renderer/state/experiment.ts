import { selectDataSet, type DataSet } from '../../src-shared/analysis/evaluation/data-set.ts';
import {
  testPlanSchema,
  type Evaluation,
  type TestPlan,
} from '../../src-shared/analysis/evaluation/evaluation.ts';
import {
  RECIPE_BOOK,
  withVariants,
  type RecipeEntry,
} from '../../src-shared/analysis/evaluation/recipe-book.ts';
import { recipeSchema, selectionFor, type Recipe } from '../../src-shared/analysis/evaluation/recipe.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { isWords, type Words } from '../../src-shared/messages/message.ts';
import { withBands } from '../../src-shared/study/released-keys.ts';
import {
  DATA_KINDS,
  dataKindsIn,
  type DataKind,
  type Session,
} from '../../src-shared/study/session/session.ts';
import { COMPARISONS } from '../../src-shared/study/session/timed-steps.ts';
import { annotationTexts, countConditions } from '../../src-shared/study/variables/label-counts.ts';
import { hasLabels } from '../../src-shared/study/variables/labelled.ts';
import { conditionsOf, countedVisits, sameCondition } from '../../src-shared/study/variables/labels.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import {
  canBeTarget,
  classCountsOf,
  labellingFor,
  PRESETS,
  targetOf,
  type Labelling,
  type Preset,
} from '../../src-shared/study/variables/targets.ts';
import type { Variable } from '../../src-shared/study/variables/variable.ts';
import { t } from '../i18n.ts';
import { createStore } from '../store.ts';
import type { Workspace } from './workspace.ts';

type Comparison = (typeof COMPARISONS)[number];

export interface Choices {
  entry: RecipeEntry;
  variantIds: string[];
  /** The user's own changes to the recipe and its variants. */
  adjusted: Recipe | null;
  /** The id of a preset, or the key of a variable. */
  target?: string;
  /** For a number, as typed. Without any it is estimated as it is. */
  cutText: string;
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
  calibratesScores: boolean;
}

export const choices = createStore<Choices>({
  entry: RECIPE_BOOK[0],
  variantIds: [],
  adjusted: null,
  isFine: false,
  cutText: '',
  isClass: new Map(),
  leftOutIds: [],
  includeCutShort: false,
  plan: testPlanSchema.parse({}),
  withOtherSplits: true,
  calibratesScores: false,
});

/** The ways of testing that each need one split. */
export const NO_MANNER = {
  withinPerson: false,
  laterSessions: undefined,
  leaveOneOut: undefined,
  withCurve: undefined,
};

/** The recipe, or what is wrong with a variant in a user's file. */
export function recipeFor({ entry, variantIds, adjusted, calibratesScores }: Choices): Recipe | Words {
  try {
    return {
      ...(adjusted ?? withVariants(entry, variantIds)),
      ...(calibratesScores && { calibratesScores }),
    };
  } catch (error) {
    return messageOf(error);
  }
}

/** So that the form would make this run again. */
export function fillFrom(evaluation: Evaluation, workspace: Workspace): void {
  const { sessions, study } = workspace;
  const { recipe, selection, sessionIds } = evaluation;
  const [id, ...variantIds] = recipe.id.split('+');
  const entry = RECIPE_BOOK.find((one) => one.recipe.id === id) ?? { recipe, variants: [] };
  const known = {
    ...choices.get(),
    entry,
    adjusted: null,
    calibratesScores: false,
    variantIds: variantIds.filter((one) => entry.variants.some((variant) => variant.id === one)),
  };
  const keyOf = (one: Recipe | Words): string =>
    JSON.stringify(
      isWords(one) ? null : recipeSchema.parse({ ...one, epochSec: one.wholePhase ? 1 : one.epochSec }),
    );
  const variable = targetVariables(study).find((one) => one.id === selection.scheme);
  const refilled: Choices = {
    ...known,
    adjusted: keyOf(recipeFor(known)) === keyOf(recipe) ? null : recipe,
    target: variable?.key ?? selection.scheme,
    cutText: selection.cutoffs?.join(', ') ?? '',
    isFine: selection.levels > 2,
    comparison: COMPARISONS.find(({ classes }) => classes.join() === selection.classes.join()) ?? null,
    isClass: new Map(
      annotationTexts(sessions, 'all').map((text) => [
        text.toLowerCase(),
        selection.classes.some((one) => sameCondition(one, text)),
      ]),
    ),
    dataKind: selection.dataKind,
    leftOutIds: [],
    includeCutShort: selection.includeCutShort,
    plan: testPlanSchema.strip().parse({
      ...evaluation,
      permutations: evaluation.permutation.stoppedEarly ? 0 : evaluation.permutations,
    }),
  };
  const all = dataSetFor(workspace, refilled);
  choices.set({
    ...refilled,
    leftOutIds: isWords(all)
      ? []
      : all.sessions.flatMap(({ session }) => (sessionIds.includes(session.id) ? [] : session.id)),
  });
}

export function change(changes: Partial<Choices>): void {
  choices.set({ ...choices.get(), ...changes });
}

/** The variables that are offered beside the presets. */
export function targetVariables(study: Study): Variable[] {
  return study.variables.filter(
    (one) =>
      canBeTarget(one) &&
      !PRESETS.some(({ id }) => id === one.key) &&
      one.source !== 'protocol' &&
      one.source !== 'signal',
  );
}

/** Until the user chooses: of the most trustworthy data that can be tested, the recipe's own labels or else the first. */
export function targetFor({ study }: Workspace, { target, entry, dataKind }: Choices): string {
  if (
    target &&
    [...PRESETS.map(({ id }) => id), ...targetVariables(study).map(({ key }) => key)].includes(target)
  )
    return target;
  const visits = countedVisits(study.sessions);
  const testable = (kind: DataKind): Preset[] =>
    PRESETS.filter((preset) => {
      const isLabelled = (one: Session): boolean => one.dataKind === kind && hasLabels(study, one, preset);
      const first = visits.find(isLabelled);
      return first && visits.some((one) => one.participant !== first.participant && isLabelled(one));
    });
  let offered: Preset[] = [];
  for (const kind of [...(dataKind ? [dataKind] : []), ...DATA_KINDS])
    if (offered.length === 0) offered = testable(kind);
  if (offered.length === 0)
    offered = PRESETS.filter((preset) => study.sessions.some((one) => hasLabels(study, one, preset)));
  return (offered.find(({ recipe }) => recipe === entry.recipe.id) ?? offered.at(0) ?? PRESETS[0]).id;
}

function labellingOf(workspace: Workspace, chosen: Choices): Labelling {
  const target = targetFor(workspace, chosen);
  const variable = targetVariables(workspace.study).find(({ key }) => key === target);
  if (!variable) return { scheme: target };
  const cutoffs =
    variable.type === 'number'
      ? chosen.cutText
          .split(/[\s;,]+/)
          .filter(Boolean)
          .map(Number)
      : [];
  if (!cutoffs.every(Number.isFinite)) throw new UserError(t('Cut-offs must be numbers, such as 5, 10.'));
  return labellingFor(variable, cutoffs.length > 0 ? cutoffs : undefined);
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
  const scheme = targetFor(workspace, chosen);
  const annotated = sessions.filter((session) => annotationTexts([session], 'all').length > 0);
  const kind = dataKind ?? dataKindsIn(annotated).at(0);
  const { texts, classes } = classesFor(
    sessions.filter((session) => session.dataKind === kind),
    chosen,
  );
  const recipe = recipeFor(chosen);
  const isMarked = scheme === 'annotation' && texts.length > 0;
  try {
    const labelling = labellingOf(workspace, chosen);
    return selectDataSet(
      sessions,
      {
        ...labelling,
        ...(isMarked && { classes }),
        ...(scheme === 'condition' && { classes: comparisonsFor(workspace, chosen).used?.classes }),
        levels: classCountsOf(targetOf(labelling)).at(Number(isFine)) ?? 2,
        includeCutShort,
        ...(!isWords(recipe) && selectionFor(recipe)),
        dataKind: isMarked ? kind : dataKind,
        ...withBands(workspace.study.bands),
      },
      workspace.study,
    );
  } catch (error) {
    return messageOf(error);
  }
}
