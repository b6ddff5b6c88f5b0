import { say } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import { continuousParts, endOf, type Span } from '../../signal/signal.ts';
import { sameAnnotation, type ReviewEdit } from '../../study/review/review.ts';
import { badSpansOf, type Annotation, type Session } from '../../study/session/session.ts';
import type { JobContext } from '../context.ts';
import { detectArtefacts, merged, type Artefact } from './detect.ts';

const PIECE_SEC = 60;
const MARGIN_SEC = 2;
/** A channel that is stuck for this share of the signal is offered as a bad channel, which costs no other's data. */
const DEAD_SHARE = 0.5;
/** Channels that stick within this time of each other are one suggestion. */
const TOGETHER_SEC = 0.1;

function isStuck({ text }: Artefact): boolean {
  return text === 'Flat' || text === 'Railed';
}

async function detectAll(session: Session, parts: Span[], context: JobContext): Promise<Artefact[]> {
  const { sampleRateHz, review } = session;
  const channels = session.channels.filter((name) => !review.badChannels.includes(name));
  const margin = Math.round(MARGIN_SEC * sampleRateHz);
  const pieces = parts.flatMap((part) => {
    const count = Math.max(1, Math.round(part.sampleCount / (PIECE_SEC * sampleRateHz)));
    const edge = (index: number): number => part.startSample + Math.round((index * part.sampleCount) / count);
    return Array.from({ length: count }, (_, index) => ({ part, from: edge(index), to: edge(index + 1) }));
  });
  const found: Artefact[][] = [];
  for (const [done, { part, from, to }] of pieces.entries()) {
    context.report({ stage: say`Looking for artefacts`, done, total: pieces.length });
    const startSample = Math.max(part.startSample, from - margin);
    const block = await context.readSamples(session.id, {
      startSample,
      sampleCount: Math.min(endOf(part), to + margin) - startSample,
    });
    found.push(
      detectArtefacts(
        channels.map((name) => block[session.channels.indexOf(name)]),
        { channels, sampleRateHz },
      )
        .map((one) => ({ ...one, startSample: startSample + one.startSample }))
        .filter((one) => one.startSample < to && endOf(one) > from),
    );
  }
  return merged(found.flat(), (a, b) => !isStuck(a) || a.channels[0] === b.channels[0]);
}

/** As the annotations that they would become, in time order. A dead channel is one over the whole session. */
export async function suggestArtefacts(session: Session, context: JobContext): Promise<Annotation[]> {
  const whole = { startSample: 0, sampleCount: session.sampleCount };
  const parts = continuousParts(whole, session.gaps);
  const lengthOf = (spans: Span[]): number => sum(spans.map(({ sampleCount }) => sampleCount));
  const found = await detectAll(session, parts, context);
  const dead = [...Map.groupBy(found.filter(isStuck), ({ channels }) => channels[0]).values()]
    .filter((own) => lengthOf(own) >= DEAD_SHARE * lengthOf(parts))
    .map((own) => ({ ...own[0], ...whole }));
  const slack = TOGETHER_SEC * session.sampleRateHz;
  const others = merged(
    found.filter(({ channels }) => channels.some((name) => !dead.some((one) => one.channels[0] === name))),
    (a, b) => b.startSample - a.startSample <= slack && Math.abs(endOf(a) - endOf(b)) <= slack,
  );
  return [...dead, ...others].map((one) => ({
    ...one,
    channels: session.channels.filter((name) => one.channels.includes(name)),
    kind: 'automatic',
    isBad: true,
  }));
}

export function isDeadChannel(session: Session, { sampleCount, channels }: Annotation): boolean {
  return sampleCount === session.sampleCount && channels?.length === 1;
}

/** Those that are neither dismissed nor already left out. */
export function openSuggestions(session: Session, suggestions: readonly Annotation[]): Annotation[] {
  const { badChannels, dismissed } = session.review;
  const bad = badSpansOf(session);
  return suggestions.filter((one) => {
    const middle = one.startSample + one.sampleCount / 2;
    return (
      !dismissed.some((other) => sameAnnotation(one, other)) &&
      !one.channels?.every((name) => badChannels.includes(name)) &&
      (isDeadChannel(session, one) ||
        !bad.some(
          (span) =>
            span.startSample <= middle && middle <= endOf(span) && 2 * span.sampleCount >= one.sampleCount,
        ))
    );
  });
}

export function acceptance(session: Session, suggestion: Annotation): ReviewEdit {
  return isDeadChannel(session, suggestion)
    ? { kind: 'bad-channel', channel: suggestion.channels![0], before: false, after: true }
    : { kind: 'annotation', before: null, after: suggestion };
}
