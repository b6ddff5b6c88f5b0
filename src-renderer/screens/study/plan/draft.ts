// A plan while it is being edited, when lists are still text and numbers may be empty.
import type { Input } from '../../../../src-shared/api/contract.ts';
import { sum } from '../../../../src-shared/numbers.ts';
import type { WholePlan } from '../../../../src-shared/study/editing/plan-file.ts';
import type { PlannedVisit, StudyPlan } from '../../../../src-shared/study/plan/plan.ts';
import { SIX_SITUATIONS } from '../../../../src-shared/study/protocol/protocol.ts';
import { GROUP, idFrom, VISIT, type Declared } from '../../../../src-shared/study/variables/declared.ts';
import { t } from '../../../i18n.ts';

export interface PlanDraft {
  title: string;
  /** `was` is the name under which it is stored. */
  visits: (Omit<PlannedVisit, 'fromDay' | 'toDay'> & { was?: string; fromDay?: number; toDay?: number })[];
  daysFrom: StudyPlan['daysFrom'];
  groups: { name: string; ratio?: number }[];
  isByChance: boolean;
  /** Empty for the usual ones. */
  blockSizes: string;
  /** A new one has no id yet. */
  variables: (Omit<Declared, 'id' | 'levels'> & { id?: string; levels: string; isStratum: boolean })[];
  rest: Pick<StudyPlan, 'hidesGroups' | 'isSimulated'> & Pick<WholePlan, 'protocols' | 'settings'>;
}

/** Levels may hold commas, so a list that has semicolons is parted at those. */
const partsOf = (text: string): string[] =>
  text
    .split(text.includes(';') ? ';' : ',')
    .map((part) => part.trim())
    .filter(Boolean);
const textOfParts = (parts: readonly string[]): string =>
  parts.some((part) => part.includes(',')) ? `${parts.join('; ')};` : parts.join(', ');

export function draftOf(
  plan: StudyPlan | null,
  variables: readonly Declared[],
  { protocols, settings }: Pick<WholePlan, 'protocols' | 'settings'> = { protocols: [], settings: {} },
): PlanDraft {
  return {
    title: plan?.title ?? '',
    visits: plan?.visits.map((visit) => ({ ...visit, was: visit.name })) ?? [
      { name: t('Baseline [visit]'), protocol: SIX_SITUATIONS.id, fromDay: 0, toDay: 0 },
    ],
    daysFrom: plan?.daysFrom ?? 'first-visit',
    groups: plan?.groups ?? [],
    isByChance: plan ? plan.allocation !== undefined : true,
    blockSizes: plan?.allocation?.blockSizes.join(', ') ?? '',
    variables: variables
      .filter(({ id }) => id !== VISIT && id !== GROUP)
      .map((variable) => ({
        ...variable,
        levels: textOfParts(variable.levels ?? []),
        isStratum: plan?.allocation?.strata.includes(variable.id) ?? false,
      })),
    rest: { hidesGroups: plan?.hidesGroups ?? false, isSimulated: plan?.isSimulated, protocols, settings },
  };
}

/** Two sizes, so that nobody can tell where a block ends. */
export function usualBlockSizes({ groups }: PlanDraft): number[] {
  return [2, 3].map((times) => times * sum(groups.map(({ ratio = 1 }) => ratio)));
}

export const canBeStratum = ({ type, scope }: Pick<Declared, 'type' | 'scope'>): boolean =>
  type === 'category' && scope === 'participant';

export function requestOf(draft: PlanDraft): Input<'study.savePlan'> {
  const {
    title,
    daysFrom,
    groups,
    rest: { protocols, settings, ...flags },
  } = draft;
  const taken = [GROUP, VISIT, ...draft.variables.flatMap(({ id }) => id ?? [])];
  const strata: string[] = [];
  const variables = draft.variables.map(({ id: known, levels, isStratum, unit, ...variable }) => {
    const id = known ?? idFrom(variable.title.trim(), taken);
    taken.push(id);
    if (isStratum && canBeStratum(variable)) strata.push(id);
    return {
      ...variable,
      id,
      unit: (variable.type === 'number' && unit) || undefined,
      levels: variable.type === 'category' && levels.trim() ? partsOf(levels) : undefined,
    };
  });
  const blockSizes = draft.blockSizes.trim()
    ? partsOf(draft.blockSizes.replace(/\s+/g, ',')).map(Number)
    : usualBlockSizes(draft);
  return {
    plan: {
      title,
      groups,
      visits: draft.visits.map(({ name, protocol, fromDay = NaN, toDay = NaN }) => ({
        name,
        protocol,
        fromDay,
        toDay,
      })),
      daysFrom,
      allocation: draft.isByChance && groups.length > 1 ? { blockSizes, strata } : undefined,
      ...flags,
    },
    variables,
    protocols,
    settings,
    renamed: draft.visits.flatMap(({ was, name }) =>
      was === undefined || was === name ? [] : [[was, name]],
    ),
  };
}
