// All that the participant's window may call, and the one event pushed to it.
import { z } from 'zod';
import { digestSchema } from '../study/protocol/media.ts';
import { outOf100 } from '../study/protocol/rung.ts';
import { MAX_TEXT_LENGTH } from '../study/questionnaires/answers.ts';
import { onsetSchema } from './course.ts';
import type { ParticipantView } from './participant-view.ts';

const stepIndex = z.int().min(0);

export const PARTICIPANT_INPUTS = {
  view: z.undefined(),
  answer: z.strictObject({
    stepIndex,
    item: z.string().max(100),
    value: z.union([z.number(), z.string().max(MAX_TEXT_LENGTH)]),
  }),
  finish: z.strictObject({ stepIndex }),
  rate: z.strictObject({ stepIndex, value: outOf100 }),
  halt: z.undefined(),
  media: z.strictObject({ digest: digestSchema }),
  onset: onsetSchema,
  solve: z.strictObject({ problem: z.int(), value: z.int().min(0).max(9) }),
};

export type ParticipantMethod = keyof typeof PARTICIPANT_INPUTS;
export type ParticipantInput<M extends ParticipantMethod> = z.infer<(typeof PARTICIPANT_INPUTS)[M]>;

export interface ParticipantEvent {
  name: 'view';
  payload: ParticipantView;
}
