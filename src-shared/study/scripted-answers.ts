import { z } from 'zod';
import { QUESTIONNAIRES } from './questionnaire.ts';
import { type Command, MAX_NOTE_LENGTH } from './run.ts';
import type { RunPlan, RunState } from './run-state.ts';

const { hama, sam } = QUESTIONNAIRES;
const hamaItems = z.array(z.int().min(hama.min).max(hama.max)).length(hama.items.length);
const samPoint = z.int().min(sam.min).max(sam.max);

/** The answers of a whole visit, for running the protocol without a therapist. */
export function scriptedAnswersSchema(situationCount: number): z.ZodType<ScriptedAnswers> {
  return z.object({
    hamaBefore: hamaItems,
    sam: z.array(z.object({ valence: samPoint, arousal: samPoint })).length(situationCount),
    hamaAfter: hamaItems,
    mostDistressing: z.array(z.int().min(1).max(situationCount)).optional(),
    debriefing: z.string().max(MAX_NOTE_LENGTH).optional(),
  });
}

export interface ScriptedAnswers {
  hamaBefore: number[];
  sam: { valence: number; arousal: number }[];
  hamaAfter: number[];
  /** Situation numbers, from 1. */
  mostDistressing?: number[];
  debriefing?: string;
}

function itemsFor(
  { steps }: RunPlan,
  { stepIndex }: RunState,
  script: ScriptedAnswers,
): [string, number | string][] {
  const step = steps[stepIndex];
  if (step.kind === 'consent') return [['given', 1]];
  if (step.kind === 'situation-choice')
    return (script.mostDistressing ?? []).map((trial) => [String(trial), 1]);
  if (step.kind === 'note') return script.debriefing ? [['note', script.debriefing]] : [];
  if (step.kind !== 'questionnaire') return [];
  if (step.trial !== null) return Object.entries(script.sam[step.trial - 1]);
  const values = step.form === 'hamaBefore' ? script.hamaBefore : script.hamaAfter;
  return hama.items.map(({ id }, index) => [id, values[index]]);
}

/** The commands that fill in the current form and go on. */
export function scriptedCommands(plan: RunPlan, state: RunState, script: ScriptedAnswers): Command[] {
  const { stepIndex } = state;
  return [
    ...itemsFor(plan, state, script).map(([item, value]): Command => ({
      type: 'answer',
      stepIndex,
      item,
      value,
    })),
    { type: 'next', stepIndex, despiteSevere: true },
  ];
}
