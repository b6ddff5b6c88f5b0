// What a session's exposures and paced breathing held. Screens, tables, reports and `course` all take it from here.
import { memoised } from '../../memoised.ts';
import { say } from '../../messages/message.ts';
import { clamp, sum } from '../../numbers.ts';
import { endOf, type Span } from '../../signal/signal.ts';
import { isExposure, stepsOf, type StepOf } from '../protocol/protocol.ts';
import { answersTo, type Phase, type Response, type Session } from './session.ts';

/** The numbered items of an exposure's form, such as `distress-3`, and of a pacer's. */
export const SERIES = { rating: 'distress-', ask: 'asked-', shown: 'shown-' };

export const END_RATING = `${SERIES.rating}end`;

/** By the answer to whether what they feared came true. */
export const CAME_TRUE = [say`No`, say`Partly`, say`Yes`];

export interface Exposure {
  form: string;
  attempt: number;
  /** Null in an anonymised session, as is `item`, the rung's title at the time. */
  rungId: string | null;
  item: string | null;
  /** The distress that they expected. */
  expected: number | null;
  expectation: string;
  likelihood: number | null;
  /** Its times leave out pauses. */
  ratings: { onsetSec: number; value: number }[];
  unansweredSec: number[];
  durationSec: number;
  peak: number | null;
  /** The last rating. */
  end: number | null;
  outcome: string;
  cameTrue: number | null;
  learned: string;
  /** One for each stretch between pauses. */
  phases: Phase[];
}

type Held = Pick<Session, 'protocol' | 'phases' | 'responses' | 'sampleRateHz'>;

/** How much of these phases lies before `sample`. */
export function samplesBefore(phases: readonly Span[], sample: number): number {
  return sum(phases.map(({ startSample, sampleCount }) => clamp(sample - startSample, 0, sampleCount)));
}

/** In order. The rating that is given afterwards has no number, and no time if a reviewer added it: it comes last. */
export function seriesOf(
  responses: readonly Response[],
  { form, attempt }: Pick<Exposure, 'form' | 'attempt'>,
  prefix: string,
): (Pick<Response, 'item' | 'value'> & { number: number; sample: number })[] {
  return responses
    .filter((one) => one.form === form && one.attempt === attempt && one.item.startsWith(prefix))
    .map(({ item, value, sample }) => ({
      item,
      value,
      number: Number(item.slice(prefix.length)) || Infinity,
      sample: sample ?? Infinity,
    }))
    .sort((a, b) => a.number - b.number);
}

function exposureOf({ responses, sampleRateHz }: Held, form: string, phases: Phase[]): Exposure {
  const [{ attempt }] = phases;
  const answers = answersTo(responses, form, null, attempt);
  const textOf = (item: string): string => String(answers[item] ?? '');
  const numberOf = (item: string): number | null =>
    typeof answers[item] === 'number' ? answers[item] : null;
  const secAt = (sample: number): number => samplesBefore(phases, sample) / sampleRateHz;
  const [rated, asks] = [SERIES.rating, SERIES.ask].map((prefix) =>
    seriesOf(responses, { form, attempt }, prefix).flatMap(({ value, ...one }) =>
      typeof value === 'number' ? { ...one, value } : [],
    ),
  );
  const ratings = rated.map(({ sample, value }) => ({ onsetSec: secAt(sample), value }));
  return {
    form,
    attempt,
    rungId: textOf('rung') || null,
    item: textOf('title') || null,
    expected: numberOf('expected'),
    expectation: textOf('expectation'),
    likelihood: numberOf('likelihood'),
    ratings,
    // An ask holds how many ratings came before it.
    unansweredSec: asks
      .filter(
        ({ value }, at) =>
          !rated.some(({ number }) => number > value && number <= (asks.at(at + 1)?.value ?? Infinity)),
      )
      .map(({ sample }) => secAt(sample)),
    durationSec: secAt(Infinity),
    peak: ratings.length > 0 ? Math.max(...ratings.map(({ value }) => value)) : null,
    end: ratings.at(-1)?.value ?? null,
    outcome: textOf('outcome'),
    cameTrue: numberOf('came-true'),
    learned: textOf('learned'),
    phases,
  };
}

/** Those that were begun, in running order. Each counts, also when a rung was repeated. */
export const exposuresOf = memoised((session: Held): Exposure[] => {
  const forms = stepsOf(session.protocol)
    .filter(isExposure)
    .map(({ name }) => name);
  const own = session.phases.filter(({ name }) => forms.includes(name));
  return [...Map.groupBy(own, ({ name, attempt }) => `${name} ${attempt}`).values()].map((phases) =>
    exposureOf(session, phases[0].name, phases),
  );
});

export function hasHalved({ peak, end }: Exposure): boolean {
  return peak !== null && peak > 0 && end! <= peak / 2;
}

/** The notes outside the situations that were written. */
export function notesOf({ protocol, responses }: Session): { step: StepOf<'note'>; text: string }[] {
  return stepsOf(protocol).flatMap((step) => {
    if (step.kind !== 'note' || step.trial !== null) return [];
    const text = String(answersTo(responses, step.form).note ?? '').trim();
    return text ? { step, text } : [];
  });
}

/** The mean of the feedback that was shown during a phase of paced breathing. */
export function feedbackIn({ responses }: Session, form: string, phase: Span): number | null {
  const values = responses.flatMap(({ item, value, sample, ...one }) =>
    one.form === form &&
    item.startsWith(SERIES.shown) &&
    typeof value === 'number' &&
    sample !== null &&
    sample > phase.startSample &&
    sample <= endOf(phase)
      ? value
      : [],
  );
  return values.length > 0 ? sum(values) / values.length : null;
}
