// The questionnaires in resources, and the parts that they play. Code asks for a part, never for a name.
import { z } from 'zod';
import { QUESTIONNAIRE_FILES } from '../../../resources/index.ts';
import { questionnaireSchema, type Questionnaire } from './questionnaire.ts';

const roleSchema = z.strictObject({
  shortTitle: z.string(),
  stepTitle: z.string().optional(),
  /** Its wording is not shipped. */
  isLicensed: z.boolean().optional(),
  /** Its total gives a level of anxiety. These are the lowest totals, until the settings say otherwise. */
  levels: z.strictObject({ light: z.int(), moderate: z.int(), severe: z.int() }).optional(),
  /** How a summary speaks of its cut-offs. */
  bands: z.strictObject({ title: z.string(), note: z.string() }).optional(),
  /** The names under which labels and exports look for its answers, each for the step in that place. */
  forms: z
    .array(
      z.strictObject({
        form: z.string(),
        place: z.enum(['before', 'after', 'situation', 'first']),
        title: z.string(),
        note: z.string(),
      }),
    )
    .default([]),
});
type BuiltIn = z.infer<typeof roleSchema> & { scale: Questionnaire };

export const BUILT_IN: readonly BuiltIn[] = QUESTIONNAIRE_FILES.map(({ role, ...scale }) => ({
  ...roleSchema.parse(role),
  scale: questionnaireSchema.parse(scale),
}));

export const QUESTIONNAIRES = Object.fromEntries(BUILT_IN.map(({ scale }) => [scale.id, scale]));

/** A protocol's own questionnaire may have the id of any other, as labs wrote those before they were built in. */
export function roleOf(id: string): BuiltIn | undefined {
  return BUILT_IN.find(({ scale, forms }) => scale.id === id && forms.length > 0);
}

export const KEPT_FORMS = BUILT_IN.flatMap(({ scale, forms }) => forms.map((one) => ({ ...one, scale })));

/** The pictured rating that follows each situation. Its two items span a plane. */
export const RATING = KEPT_FORMS.find(({ place }) => place === 'situation')!;

/** The interview before and after the situations, whose totals have levels. */
export const INTERVIEW = BUILT_IN.find(({ levels }) => levels)!;

export function isInterviewForm(form: string): boolean {
  return INTERVIEW.forms.some((one) => one.form === form);
}
