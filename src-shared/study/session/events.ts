// What Stillwave notes as an event while a protocol runs. Sessions store these codes, so to reword one, change its
// entry in the catalogues.
import { keyOfWords, say, term, type Message, type Words } from '../../messages/message.ts';
import { english } from '../../messages/wording.ts';
import type { Protocol } from '../protocol/protocol-schema.ts';
import { stepsOf, type Step } from '../protocol/protocol.ts';
import type { Annotation } from './session.ts';

function unitName(step: Step): Message {
  return step.trial === null ? term(step.title) : say`Situation ${step.trial}`;
}

export const EVENTS = {
  paused: say`Paused`,
  resumed: say`Resumed`,
  halted: say`The participant asked to stop`,
  seen: say`Picture or video began`,
  heard: say`Sound began`,
  blocksEnded: say`Blocks ended early`,
  situationsEnded: say`Situations ended early`,
};

const skipped = (unit: Words): Message => say`${unit} skipped`;

export const STEP_EVENTS = {
  skipped: (step: Step) => skipped(unitName(step)),
  repeated: (step: Step) => say`${unitName(step)} repeated`,
  unrated: (step: Step) => say`${term(step.title)} left unrated`,
};

export function eventAt(startSample: number, coded: Message): Annotation {
  return { startSample, sampleCount: 0, text: english(coded), kind: 'event', coded };
}

/** Of this step, or of any. */
export function isSkip({ coded }: Annotation, step?: Step): boolean {
  return step
    ? keyOfWords(coded) === keyOfWords(STEP_EVENTS.skipped(step))
    : coded?.code === skipped('').code;
}

/** Exported files and format 1 hold only an event's text. This gives back the message of each that the protocol can leave. */
export function withEventCodes(protocol: Protocol, annotations: readonly Annotation[]): Annotation[] {
  const possible = [
    ...Object.values(EVENTS),
    ...stepsOf(protocol).flatMap((step) => Object.values(STEP_EVENTS).map((eventOf) => eventOf(step))),
  ];
  const byText = new Map(possible.map((coded) => [english(coded), coded]));
  return annotations.map((one) =>
    one.kind === 'event' && !one.coded && byText.has(one.text)
      ? { ...one, coded: byText.get(one.text) }
      : one,
  );
}

/** A label may be built in or a lab's own. What came from a file stays as it is. */
export function annotationWords({ kind, text, coded }: Annotation): Words {
  return coded ?? (kind === 'external' || kind === 'problem' ? text : term(text));
}
