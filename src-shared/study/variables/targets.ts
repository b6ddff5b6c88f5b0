// What a model learns: a preset from resources, or any variable, as it is or with cut-offs.
import { z } from 'zod';
import { TARGET_FILES } from '../../../resources/index.ts';
import { UserError } from '../../errors.ts';
import { say, term, type Words } from '../../messages/message.ts';
import { LEVELS } from '../session/levels.ts';
import { variableSchema, type Variable } from './variable.ts';

const common = {
  id: z.string(),
  title: z.string(),
  note: z.string().optional(),
  /** What to do if no session has such labels. */
  remedy: z.string().optional(),
  /** The recipe whose paper used it. */
  recipe: z.string().optional(),
};
/** For the codebook of an export. */
const origin = z.string();

const presetSchema = z.discriminatedUnion('kind', [
  /** A level for each situation: that of the first rule within whose ranges its rating lies, or else the lowest. */
  z.strictObject({
    ...common,
    origin,
    kind: z.literal('rule'),
    /** It is the one that Review and the summary show. */
    isShown: z.boolean().optional(),
    rules: z.array(
      z.strictObject({
        level: z.enum(LEVELS),
        when: z.record(z.string(), z.tuple([z.number(), z.number()])),
      }),
    ),
  }),
  /** A level for the session, by the bands in the settings. */
  z.strictObject({ ...common, origin, kind: z.literal('bands'), form: z.string() }),
  /** Two or three classes of a total, cut as the cohort's totals lie unless cut-offs are fixed for that many. */
  z.strictObject({
    ...common,
    kind: z.literal('cohort'),
    questionnaire: z.string(),
    fixed: z.record(z.string(), z.array(z.number())).optional(),
  }),
  /** A protocol's blocks, or imported labels. */
  z.strictObject({ ...common, kind: z.literal('condition') }),
  /** The texts of annotations. */
  z.strictObject({ ...common, kind: z.literal('spans') }),
]);
export type Preset = z.infer<typeof presetSchema>;

export const PRESETS: readonly Preset[] = TARGET_FILES.map((file) => presetSchema.parse(file));

export type Target =
  | Preset
  /** A category as it is, a number in classes, or a number to be estimated. */
  | { kind: 'category'; variable: Variable }
  | { kind: 'cut'; variable: Variable; cutoffs: number[] }
  | { kind: 'number'; variable: Variable };
export type TargetOf<Kind extends Target['kind']> = Extract<Target, { kind: Kind }>;

/** Those that give levels of anxiety. */
export type LevelTarget = TargetOf<'rule' | 'bands'>;

export function givesLevels(target: Target): target is LevelTarget {
  return target.kind === 'rule' || target.kind === 'bands';
}

export const LEVEL_TARGETS = PRESETS.filter(givesLevels);
export const SHOWN_RULE = PRESETS.find(
  (one): one is TargetOf<'rule'> => one.kind === 'rule' && one.isShown === true,
)!;

/** How a target is named in a run, a model or a form. */
export const labellingSchema = z.strictObject({
  /** The id of a preset, or of `variable`. */
  scheme: z.string(),
  variable: variableSchema.optional(),
  /** The lowest value of each class above the first. */
  cutoffs: z.array(z.number()).min(1).optional(),
});
export type Labelling = z.infer<typeof labellingSchema>;

export function isKnownLabelling({ scheme, variable }: Labelling): boolean {
  return variable !== undefined || PRESETS.some(({ id }) => id === scheme);
}

export function targetOf({ scheme, variable, cutoffs }: Labelling): Target {
  if (!variable) return PRESETS.find(({ id }) => id === scheme)!;
  if (variable.type === 'category') return { kind: 'category', variable };
  return cutoffs ? { kind: 'cut', variable, cutoffs } : { kind: 'number', variable };
}

export const MAX_CLASS_COUNT = 12;

export function canBeTarget({ type }: Pick<Variable, 'type'>): boolean {
  return type === 'number' || type === 'category';
}

/** A variable that a preset gives stands for that preset. */
export function labellingFor(variable: Variable, cutoffs?: number[]): Labelling {
  const { id, key, type } = variable;
  if (!canBeTarget(variable))
    throw new UserError(say`"${id}" is neither a number nor a category, so it cannot be learned.`);
  if (cutoffs && type !== 'number')
    throw new UserError(say`"${id}" has classes of its own, so it takes no cut-offs.`);
  if (cutoffs?.some((from, at) => from <= cutoffs[at - 1]))
    throw new UserError(say`Each cut-off must be above the one before.`);
  if (cutoffs && cutoffs.length >= MAX_CLASS_COUNT)
    throw new UserError(say`There can be at most ${MAX_CLASS_COUNT - 1} cut-offs.`);
  return PRESETS.some((preset) => preset.id === key)
    ? { scheme: key }
    : { scheme: id, variable, ...(cutoffs && { cutoffs }) };
}

export function targetTitle(labelling: Labelling): Words {
  const target = targetOf(labelling);
  return 'variable' in target ? target.variable.title : term(target.title);
}

/** Whether its classes rise. */
export function hasOrder(labelling: Labelling): boolean {
  const target = targetOf(labelling);
  return target.kind === 'category'
    ? target.variable.isOrdered === true
    : target.kind !== 'condition' && target.kind !== 'spans';
}

/** A condition or a category is the user's own text. */
export function classWords(name: string, labelling: Labelling): Words {
  const target = targetOf(labelling);
  return target.kind === 'condition' || ('variable' in target && !target.variable.hasTerms)
    ? name
    : term(name);
}

/** The numbers of classes that it can be asked for, the usual one first. Empty if it has its own. */
export function classCountsOf(target: Target): number[] {
  if (target.kind === 'cohort') return [2, 3];
  return givesLevels(target) ? [2, 4] : [];
}
