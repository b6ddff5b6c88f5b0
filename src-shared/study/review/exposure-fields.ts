// The numbers of an exposure that a reviewer can correct.
import { say, type Words } from '../../messages/message.ts';
import { clockTime } from '../../text.ts';
import type { AnswerType } from '../questionnaires/questionnaire.ts';
import {
  CAME_TRUE,
  END_RATING,
  exposuresOf,
  samplesBefore,
  SERIES,
  seriesOf,
  type Exposure,
} from '../session/exposures.ts';
import type { Response, Session } from '../session/session.ts';

export interface ExposureField {
  item: string;
  title: Words;
  answer: AnswerType;
  /** Given on the way. To take it back leaves '', so that Undo finds its time again. */
  isTimed?: true;
}

const OUT_OF_100: AnswerType = { type: 'slider', min: 0, max: 100 };

export function fieldsOf({ responses, sampleRateHz }: Session, exposure: Exposure): ExposureField[] {
  return [
    { item: 'expected', title: say`Expected distress`, answer: OUT_OF_100 },
    { item: 'likelihood', title: say`Likelihood`, answer: OUT_OF_100 },
    ...seriesOf(responses, exposure, SERIES.rating)
      .filter(({ item }) => item !== END_RATING)
      .map(({ item, sample }): ExposureField => {
        const time = clockTime(samplesBefore(exposure.phases, sample) / sampleRateHz);
        return { item, title: say`Distress at ${time}`, answer: OUT_OF_100, isTimed: true };
      }),
    { item: END_RATING, title: say`Distress at the end`, answer: OUT_OF_100 },
    {
      item: 'came-true',
      title: say`Came true`,
      answer: { type: 'scale', min: 0, max: CAME_TRUE.length - 1 },
    },
  ];
}

/** The field that holds an answer, with the exposure's number in its session as `place`. */
export function fieldOf(
  session: Session,
  { form, trial, attempt, item }: Pick<Response, 'form' | 'trial' | 'attempt' | 'item'>,
): (ExposureField & { place: Words }) | undefined {
  const exposures = trial === null ? exposuresOf(session) : [];
  const at = exposures.findIndex((one) => one.form === form && one.attempt === attempt);
  const field = at < 0 ? undefined : fieldsOf(session, exposures[at]).find((one) => one.item === item);
  return field && { ...field, place: say`Exposure ${at + 1}` };
}
